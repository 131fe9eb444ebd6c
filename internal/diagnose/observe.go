package diagnose

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

const (
	fixClock = "synchronise the client's clock, take Unix time without adding a time zone, and sign just before sending"
	fixNonce = "use a new random positive Nonce for every request, retries included"
)

func observation(code, message, fix string) Finding {
	return Finding{Code: code, Severity: severityError, Evidence: observed, Message: message, Fix: fix}
}

func warning(code, message, fix string) Finding {
	f := observation(code, message, fix)
	f.Severity = severityWarning
	return f
}

func (f Finding) provenByMatch() Finding {
	f.inSignature = true
	return f
}

func (f Finding) spoiling() Finding {
	f.spoils = true
	return f
}

// quoted shows a value from the request in a message.
func quoted(s string) string { return strconv.Quote(text.Clip(s, 100)) }

// Oversize returns the finding for an error of signing.CheckSize.
func Oversize(scheme model.Scheme, err error) Finding {
	message := err.Error()
	if scheme.SignsParams() {
		message += "; the service reports this as a signature failure"
	}
	return observation(codeSize, message, model.HintOf(err)).spoiling()
}

// observe makes the checks that the request itself can settle.
func (s *subject) observe() {
	if err := signing.CheckSize(s.claim.Scheme, s.req); err != nil {
		// It must be sent another way whatever else is wrong, and a search would be slow.
		s.opts.Quick = s.opts.Quick || len(s.req.Body) > 2<<20
		s.add(Oversize(s.claim.Scheme, err))
	}
	if s.claim.Skip && !signing.TakesSkip(s.claim.Action) {
		s.add(observation(codeAuthorization, "Authorization is SKIP, which only sts AssumeRoleWithWebIdentity and AssumeRoleWithSAML take", "sign the request"))
	}
	s.observeAuthorization()
	if len(s.claim.Readings) == 0 {
		return
	}
	s.observeSignature()
	s.observeSecretID()
	s.observeToken()
	s.observeTimestamp()
	if s.tc3 != nil {
		s.observeScope()
		s.observeHeaders()
	} else {
		s.observeParams()
	}
	if method := s.req.Method; s.claim.Scheme != model.CloudBase && method != "GET" && method != "POST" {
		s.add(observation(codeMethod, "the method is "+quoted(method)+", and the service takes only GET and POST", "send GET or POST, in capitals"))
	}
}

func (s *subject) observeAuthorization() {
	fix := "send TC3-HMAC-SHA256 Credential=ID/DATE/SERVICE/tc3_request, SignedHeaders=content-type;host, Signature=HEX"
	if s.claim.Scheme == model.CloudBase {
		fix += ", Timestamp=SECONDS"
	} else if s.claim.Scheme.SignsParams() {
		fix = "send the signature, URL-encoded, as the parameter Signature; a # in an unencoded value cuts it off"
	}
	for _, fault := range s.claim.Malformed {
		s.add(observation(codeAuthorization, fault, fix).spoiling())
	}
	if s.claim.Scheme == model.CloudBase && s.tc3 != nil && signing.TakesBearer(s.tc3.URI) {
		s.add(warning(codeAuthorization, "CloudBase's data models and user authentication take a bearer token, not a signature",
			"get one with a signed POST to "+signing.CloudBaseTokenPath))
	}
}

func (s *subject) observeSecretID() {
	const fix = "send the SecretId of the key that signs, exactly as the console shows it"
	id, own := s.claim.SecretID, s.profile.Keys.SecretID
	fault := func(message string) { s.add(observation(codeSecretID, message, fix).spoiling().provenByMatch()) }
	switch {
	case id == own && id != "":
		if !model.IsSecretID(id) {
			s.add(warning(codeSecretID, "the SecretId does not start with AKID or IKID", fix))
		}
	case s.tc3 != nil && s.tc3.Date == "" && len(s.claim.Malformed) > 0: // there is no Credential to speak of
	case id == "":
		fault("the SecretId is empty")
	case s.hasKey() && (id == s.profile.Keys.SecretKey || s.hide.Literals(id) != id && model.IsSecretID(id)):
		fault("the SecretKey was sent as, or in, the SecretId, so it has travelled in the clear: replace that key")
	case strings.ContainsAny(id, " \t\r\n\"'"):
		fault("the SecretId has blanks or quotes in it")
	case !model.IsSecretID(id):
		fault(fmt.Sprintf("the SecretId (%d characters) does not start with AKID or IKID; it may be a placeholder, an APPID or a SecretKey", len(id)))
	case s.hasKey():
		s.add(observation(codeSecretID, fmt.Sprintf("the request's SecretId %s is in no profile here; the key that was tried is %s",
			model.Credentials{SecretID: id}, s.profile.Keys), "send the SecretId of the key that signs, or give tcsig the key that the request names").spoiling().provenByMatch())
	}
}

func (s *subject) observeToken() {
	place := map[model.Scheme]string{model.TC3: "in the header X-TC-Token", model.CloudBase: `as ", Token=" at the end of Authorization`}[s.claim.Scheme]
	if place == "" {
		place = "as the signed parameter Token"
	}
	fix, token, own := "send the token of temporary keys "+place+", and none with permanent keys", s.claim.Token, s.profile.Keys
	if own.SecretID != s.claim.SecretID {
		own = model.Credentials{}
	}
	switch elsewhere := s.misplacedToken(); {
	case token == "" && elsewhere != "":
		s.add(observation(codeToken, "the token is in "+elsewhere+", where the service does not look", fix))
	case token == "" && own.Token != "":
		s.add(observation(codeToken, "the key is temporary, but the request has no token", fix))
	case token == "" || token == own.Token:
	case token == s.profile.Keys.SecretKey:
		s.add(observation(codeToken, "the SecretKey was sent as the token, so it has travelled in the clear: replace that key", fix))
	case slices.Contains([]string{"None", "null", "undefined", "nil", "<nil>"}, token):
		s.add(observation(codeToken, "the token is the word that a language prints for no value", fix))
	case own.Token != "":
		s.add(observation(codeToken, "the token is not the one that belongs to this key", "send the token that was issued with the key, unchanged"))
	}
}

func (s *subject) misplacedToken() string {
	for _, name := range [...]string{"X-TC-Token", "Token", "X-TC-Security-Token", "X-TC-Session-Token", "X-TC-SessionToken", "X-Cos-Security-Token", "X-Amz-Security-Token"} {
		if s.req.Headers.Get(name) != "" && (s.claim.Scheme != model.CloudBase || name != "Token") {
			return "the header " + name
		}
	}
	if s.claim.Scheme == model.TC3 && strings.Contains(s.req.Headers.Get("Authorization"), "Token=") {
		return "Authorization"
	}
	return ""
}

// signedAt returns the timestamp as it was probably meant.
func (s *subject) signedAt() (at time.Time, unit string, ok bool) {
	whole, _, _ := strings.Cut(s.claim.Timestamp, ".")
	n, err := strconv.ParseInt(whole, 10, 64)
	switch {
	case err != nil || n < 0:
		return time.Time{}, "", false
	case n >= 1e17:
		return time.Unix(n/1e9, 0), "nanoseconds", true
	case n >= 1e14:
		return time.Unix(n/1e6, 0), "microseconds", true
	case n >= 1e11:
		return time.Unix(n/1e3, 0), "milliseconds", true
	}
	return time.Unix(n, 0), "", true
}

func (s *subject) observeTimestamp() {
	const fix = "use whole Unix seconds, the same value in the signature and in the request"
	stamp := s.claim.Timestamp
	switch at, unit, ok := s.signedAt(); {
	case stamp == "" && s.claim.Scheme == model.CloudBase: // a fault of Authorization
	case stamp == "":
		s.add(observation(codeTimestamp, "the request has no timestamp", fix).spoiling())
	case unit != "":
		s.add(observation(codeTimestamp, "the timestamp "+quoted(stamp)+" is in "+unit, fix).provenByMatch())
	case !ok || stamp != strconv.FormatInt(at.Unix(), 10):
		s.add(observation(codeTimestamp, "the timestamp "+quoted(stamp)+" is not a whole number of seconds", fix).provenByMatch())
	}
}

// observeClock reports whether the timestamp is too far from now.
func (s *subject) observeClock(now time.Time) bool {
	at, _, ok := s.signedAt()
	limit := signing.LimitsOf(s.claim.Scheme, s.req.Method).Skew
	skew := at.Sub(now.Truncate(time.Second))
	if !ok || now.IsZero() || skew.Abs() <= limit {
		return false
	}
	message := fmt.Sprintf("the timestamp is %s the server's time, and the limit is %d s", text.Skew(skew), int(limit.Seconds()))
	if hours := skew.Abs().Round(time.Hour); hours > 0 && hours <= 14*time.Hour && (skew.Abs()-hours).Abs() < time.Minute {
		message += "; whole hours suggest local time taken for UTC"
	}
	s.add(observation(codeClock, message, fixClock))
	return true
}

func (s *subject) observeScope() {
	in := s.tc3
	if in.Date == "" && in.Service == "" {
		return
	}
	if at, unit, ok := s.signedAt(); ok && len(s.claim.Malformed) == 0 {
		want := at.UTC().Format(time.DateOnly)
		// Milliseconds read as seconds give a far year: one mistake, reported as the timestamp's.
		if in.Date != want && (unit == "" || len(in.Date) <= len(want)) {
			f := observation(codeDate, fmt.Sprintf("the scope's date is %s, but the timestamp's UTC date is %s%s", quoted(in.Date), want, dateCause(in.Date, at)),
				"derive the date from the timestamp, in UTC, as YYYY-MM-DD").provenByMatch()
			f.Difference = newDifference(in.Date, want, s.hide)
			s.add(f)
		}
	}
	if _, service, ok := model.TencentHost(s.req.Host()); ok && in.Service != service && (len(s.claim.Malformed) == 0 || in.Service != "" && in.Service != "tc3_request") {
		f := observation(codeService, fmt.Sprintf("the scope names the service %s, but %s serves %q", quoted(in.Service), s.req.Host(), service),
			fmt.Sprintf("use %q in the scope and in the key chain", service)).provenByMatch()
		f.Difference = newDifference(in.Service, service, s.hide)
		s.add(f)
	}
}

func dateCause(date string, at time.Time) string {
	for _, hours := range [...]time.Duration{14, -12} {
		if at.UTC().Add(hours*time.Hour).Format(time.DateOnly) == date {
			return "; that is the local date, so this fails for part of every day"
		}
	}
	if strings.HasPrefix(date, "1970") {
		return "; seconds were read as milliseconds"
	}
	return ""
}

func (s *subject) observeHeaders() {
	const fix = "list the signed headers in lower case, sorted, joined by ; and with content-type and host among them"
	if listed := s.claim.SignedHeaders; listed != "" && listed != s.tc3.SignedHeaders {
		s.add(observation(codeHeaders, fmt.Sprintf("SignedHeaders is %s, not %s", quoted(listed), quoted(s.tc3.SignedHeaders)), fix).spoiling())
	}
	for _, name := range [...]string{"content-type", "host"} {
		if !s.tc3.Headers.Has(name) {
			s.add(observation(codeHeaders, name+" must be signed, and is not in SignedHeaders", fix).provenByMatch())
		}
	}
	for _, h := range s.tc3.Headers {
		if h.Name != "host" && !s.req.Headers.Has(h.Name) {
			s.add(observation(codeHeaders, notSent(h.Name), "send every header that SignedHeaders lists").spoiling())
		}
	}
	if s.claim.Scheme == model.TC3 && (s.claim.Action == "" || s.claim.Version == "") {
		s.add(warning(codeHeaders, "X-TC-Action or X-TC-Version is missing; the signature can do without, the service cannot", "send both"))
	}
}

func notSent(header string) string {
	return "the header " + quoted(header) + " is signed but was not sent"
}

func (s *subject) observeParams() {
	if n, err := strconv.ParseUint(s.claim.Nonce, 10, 64); s.claim.Nonce == "" {
		s.add(observation(codeParams, "the request has no Nonce", fixNonce))
	} else if err != nil || n == 0 {
		s.add(warning(codeParams, "the Nonce "+quoted(s.claim.Nonce)+" is not a positive integer", fixNonce))
	}
	if s.claim.Scheme == model.V1 && s.claim.Version == "" {
		s.add(warning(codeParams, "the request has no Version, which API 3.0 needs", "add it before signing"))
	}
	if media := s.req.Headers.MediaType(); len(s.req.Body) > 0 && s.req.Method == "POST" && media != "application/x-www-form-urlencoded" {
		s.add(observation(codeContentType, "the form is sent with the Content-Type "+quoted(media)+", so the service does not read it",
			"send application/x-www-form-urlencoded").spoiling())
	}
	if strings.ContainsFunc(model.SplitURL(s.req.URL).Query, func(r rune) bool { return r <= ' ' || r > '~' }) {
		s.add(warning(codeURLEncoding, "the URL has a space or a non-ASCII character that is not encoded; servers and proxies may reject or change it", fixEncodeOnce))
	}
}
