package signing

import (
	"crypto/subtle"
	"strings"

	"github.com/tcsig/tcsig/model"
)

// Claim is what a signed request says about itself. Nothing in it is checked.
type Claim struct {
	Scheme model.Scheme

	SecretID, Token, Timestamp, Nonce, Signature string
	Action, Version, Region                      string
	// SignedHeaders is the list as it stands in Authorization.
	SignedHeaders string

	// Skip and Bearer are set for requests that carry no signature by design.
	Skip   bool
	Bearer string

	// Malformed lists what is wrong with the way the signature is carried.
	Malformed []string
	// Readings are the inputs that a correct client may have signed, the
	// documented one first. There are none if the request has no signature.
	Readings []Reading

	steps func(secretKey string, reveal Reveal) []model.Step
}

// Reading is one way to derive the signed text. One of TC3 and V1 is set.
type Reading struct {
	TC3 *TC3Input
	V1  *V1Input
	// Tolerated holds the values in which this reading departs from the
	// documents, as some of Tencent's own clients do.
	Tolerated model.Headers
}

// Signature returns the signature that this reading has under secretKey.
func (r Reading) Signature(secretKey string) string {
	if r.TC3 != nil {
		return r.TC3.Signature(secretKey)
	}
	return r.V1.Signature(secretKey)
}

// Parse reads a signed request as the service would. It never fails: see
// [Claim.Malformed]. Of opts, only BodyHash is used.
func Parse(r model.Request, opts Options) *Claim {
	s, _ := lookup(Detect(r))
	return s.parse(r, opts)
}

// Verify returns the reading, if any, whose signature under secretKey is the
// claimed one. It compares in constant time, and checks nothing else: not the
// clock, the scope or the token.
func (c *Claim) Verify(secretKey string) (Reading, bool) {
	for _, reading := range c.Readings {
		if subtle.ConstantTimeCompare([]byte(reading.Signature(secretKey)), []byte(c.Signature)) == 1 {
			return reading, true
		}
	}
	return Reading{}, false
}

// Steps returns the stages that the service goes through for this request.
// With an empty secretKey they end in the claimed signature.
func (c *Claim) Steps(secretKey string, reveal Reveal) []model.Step {
	if c.steps == nil {
		return nil
	}
	return c.steps(secretKey, reveal)
}

// Detect tells which scheme a request was signed with, or was meant to be.
func Detect(r model.Request) model.Scheme {
	authorization, u := r.Headers.Get("Authorization"), model.SplitURL(r.URL)
	byHost, _, known := model.TencentHost(r.Host())
	if byHost == model.CloudBase {
		return byHost
	}
	if !strings.Contains(strings.ToLower(authorization), "credential") {
		if byHost == model.Legacy || !known && u.Path == legacy.path {
			return model.Legacy
		}
		if authorization != skip && hasV1Params(r) {
			return model.V1
		}
	}
	_, isBearer := bearerToken(authorization)
	looksLikeCloudBase := isBearer || strings.Contains(authorization, "/tcb/") || strings.HasPrefix(u.Path, "/v1/") || strings.HasPrefix(u.Path, "/auth/")
	if !known && (strings.Contains(authorization, "Timestamp=") || looksLikeCloudBase && !r.Headers.Has("X-TC-Version")) {
		return model.CloudBase
	}
	return model.TC3
}

func hasV1Params(r model.Request) bool {
	if len(r.Body) > 0 && (r.Body[0] == '{' || r.Headers.Has("X-TC-Action") && r.Headers.MediaType() != formType) {
		r.Body = nil
	}
	form := "&" + Form(r)
	return strings.Contains(form, "&Signature=") || strings.Contains(form, "&SecretId=") ||
		strings.Contains(form, "&Action=") && !r.Headers.Has("X-TC-Action")
}

// DraftOf returns the draft that r was signed from, so that it can be signed
// afresh. Its key, token, clock and Nonce are left behind. An empty scheme
// means the one that [Detect] finds.
func DraftOf(r model.Request, name model.Scheme) (model.Draft, error) {
	if name == "" {
		name = Detect(r)
	}
	s, err := lookup(name)
	if err != nil {
		return model.Draft{}, err
	}
	u := model.SplitURL(r.URL)
	d := model.Draft{Scheme: name, Method: r.Method, Endpoint: u.Origin(), Query: u.Query, Body: r.Body}
	if u.Path != "/" {
		d.Path = u.Path
	}
	_, d.Service, _ = model.TencentHost(r.Host())
	// These describe the old connection, not the request.
	d.Headers = r.Headers.Without("Content-Length", "Transfer-Encoding", "Trailer", "Connection", "Keep-Alive",
		"Proxy-Connection", "Proxy-Authorization", "Expect", "TE", "Upgrade", "Accept-Encoding")
	if r.Host() == u.Host {
		d.Headers = d.Headers.Without("Host")
	}
	return s.draft(r, d), nil
}
