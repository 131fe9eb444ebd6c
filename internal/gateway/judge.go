package gateway

import (
	"crypto/subtle"
	"slices"
	"strconv"
	"time"

	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

type verdict struct {
	fault fault
	// detail explains the fault where no diagnosis does.
	detail   string
	profile  credentials.Profile
	findings []diagnose.Finding
}

// judge decides on a request that is within the size limits.
func (g *Gateway) judge(r model.Request, claim *signing.Claim, now time.Time) verdict {
	switch {
	case claim.Skip && claim.Scheme == model.TC3 && signing.TakesSkip(claim.Action):
		return verdict{}
	case claim.Bearer != "":
		return g.judgeBearer(claim.Bearer, now)
	case claim.Skip || len(claim.Malformed) > 0 || !signsRequiredHeaders(claim):
		return verdict{fault: badAuthorization}
	}
	seconds, err := strconv.ParseInt(claim.Timestamp, 10, 64)
	if skew := int64(signing.LimitsOf(claim.Scheme, r.Method).Skew.Seconds()); err != nil || seconds < now.Unix()-skew || seconds > now.Unix()+skew {
		return verdict{fault: expired, profile: g.issuer.profile(claim.SecretID)}
	}
	v := g.judgeKey(r, claim, now)
	if v.fault == none && !isScopeRight(r, claim, seconds) {
		v.fault = badSignature
	}
	switch {
	case v.fault != none:
	case claim.Scheme == model.CloudBase:
		if signing.TakesBearer(model.SplitURL(r.URL).Path) {
			v.fault, v.detail = badToken, "the signature is right, but this route takes a bearer token from "+signing.CloudBaseTokenPath
		}
	case claim.Action == "" || claim.Version == "" && claim.Scheme != model.Legacy || claim.Nonce == "" && claim.Scheme.SignsParams():
		v.fault, v.detail = missingParameter, "the signature is right, but the action, the version or the Nonce is missing"
	// Only a rightly signed request uses up its Nonce.
	case claim.Scheme == model.Legacy && !g.nonces.add(claim.SecretID+"/"+claim.Nonce):
		v.fault = replayed
	}
	return v
}

func signsRequiredHeaders(claim *signing.Claim) bool {
	in := claim.Readings[0].TC3
	return in == nil || in.Headers.Has("content-type") && in.Headers.Has("host") && in.SignedHeaders == claim.SignedHeaders
}

func isScopeRight(r model.Request, claim *signing.Claim, seconds int64) bool {
	in := claim.Readings[0].TC3
	if in == nil {
		return r.Method == "GET" || r.Method == "POST" && (len(r.Body) == 0 || r.Headers.MediaType() == "application/x-www-form-urlencoded")
	}
	_, service, isTencent := model.TencentHost(r.Host())
	return in.Date == time.Unix(seconds, 0).UTC().Format(time.DateOnly) && (!isTencent || in.Service == service) &&
		(claim.Scheme == model.CloudBase || r.Method == "GET" || r.Method == "POST") &&
		!slices.ContainsFunc(in.Headers, func(h model.Header) bool { return !r.Headers.Has(h.Name) })
}

func (g *Gateway) judgeKey(r model.Request, claim *signing.Claim, now time.Time) verdict {
	v := verdict{fault: unknownID}
	if !model.IsSecretID(claim.SecretID) {
		v.fault = badID
	}
	// Two profiles may share an id, so one that fails does not end the search.
	for _, p := range append(slices.Clone(g.known()), g.issuer.profile(claim.SecretID)) {
		if p.Keys.SecretID != claim.SecretID || p.Keys.SecretKey == "" {
			continue
		}
		v = verdict{profile: p}
		reading, verified := claim.Verify(p.Keys.SecretKey)
		switch {
		case p.Keys.Token != "" && claim.Token == "":
			v.fault = unknownID
		case p.Keys.Token != "" && !equal(p.Keys.Token, claim.Token):
			v.fault = badToken
		case !p.Expires.IsZero() && !now.Before(p.Expires):
			v.fault, v.detail = badToken, "the temporary keys have expired"
		case !verified:
			v.fault = badSignature
		default:
			if len(reading.Tolerated) > 0 && len(r.Body) <= smallBody {
				v.findings = g.diagnose(r, v, now).Findings
			}
			return v
		}
	}
	return v
}

func (g *Gateway) judgeBearer(token string, now time.Time) verdict {
	isAPIKey := func(p credentials.Profile) bool { return equal(p.APIKey, token) }
	if g.issuer.accepts(token, now) || slices.ContainsFunc(g.known(), isAPIKey) {
		return verdict{}
	}
	return verdict{fault: badToken, detail: "the bearer token has expired, or is neither this gateway's nor CLOUDBASE_APIKEY"}
}

func equal(a, b string) bool { return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1 }
