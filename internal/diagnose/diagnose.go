// Package diagnose names the mistake in a signed request. It first makes the
// checks that need no key, and then makes known mistakes, one and two at a time,
// until the captured signature comes out.
package diagnose

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// Options are what is known besides the request.
type Options struct {
	// Profiles are searched by SecretId. The first stands in if none has it.
	Profiles []credentials.Profile
	// Now is the server's time. If it is zero and the capture's response does
	// not tell it, the clock is not judged.
	Now time.Time
	// Compare is the canonical request or string to sign that the client printed.
	Compare []byte
	// NonceSeen says that the request's Nonce was used before.
	NonceSeen bool
	// Quick tries only the common mistakes, one at a time.
	Quick  bool
	Reveal signing.Reveal
}

// subject is the request under diagnosis.
type subject struct {
	req   model.Request
	claim *signing.Claim
	// One of tc3 and v1 is set if the request has a signature.
	tc3 *signing.TC3Input
	v1  *signing.V1Input
	// wire holds v1's parameters in the order sent, still encoded.
	wire         []model.Param
	alternatives []capture.Alternative
	signature    capturedSignature

	opts    Options
	profile credentials.Profile // the zero value if there is no key
	hide    *redact.Redactor
	report  Report
}

// Check diagnoses a captured request.
func Check(c capture.Capture, opts Options) Report {
	s := newSubject(c, opts)
	s.observe()
	s.judgeResponse(c.Response)
	matched := s.checkSignature()
	s.compare(matched)
	return s.finish(matched)
}

func newSubject(c capture.Capture, opts Options) *subject {
	s := &subject{opts: opts, alternatives: c.Alternatives, report: Report{Notes: c.Notes}}
	s.load(c.Request)
	usable := slices.DeleteFunc(slices.Clone(opts.Profiles), func(p credentials.Profile) bool { return p.Keys.SecretKey == "" })
	s.profile = chooseProfile(usable, s.claim)
	secrets := []string{s.profile.Keys.SecretKey, s.claim.Token, s.claim.Bearer}
	if id := s.claim.SecretID; !model.IsSecretID(id) && id != s.profile.Keys.SecretID && len(id) >= 16 {
		secrets = append(secrets, id) // it may be a secret key in the wrong field
	}
	for _, p := range s.wire { // sent by mistake, and perhaps in a form that is not known here
		if strings.Contains(strings.ToLower(p.Name), "secretkey") {
			secrets = append(secrets, signing.Unescape(p.Value))
		}
	}
	for _, p := range usable {
		secrets = append(secrets, p.Keys.SecretKey)
	}
	s.hide = redact.ForScreen(secrets...)
	s.report.Scheme, s.report.Profile = s.claim.Scheme, s.profile.Name
	s.adoptVerifyingBody()
	return s
}

func (s *subject) load(r model.Request) {
	s.req, s.claim, s.wire = r, signing.Parse(r, signing.Options{}), nil
	if len(s.claim.Readings) > 0 {
		s.tc3, s.v1 = s.claim.Readings[0].TC3, s.claim.Readings[0].V1
	}
	if s.v1 != nil {
		for pair := range strings.SplitSeq(signing.Form(r), "&") {
			if name, value, _ := strings.Cut(pair, "="); pair != "" && name != "Signature" {
				s.wire = append(s.wire, model.Param{Name: name, Value: value})
			}
		}
	}
}

// chooseProfile prefers a key that has the request's SecretId, and among those,
// or failing those, one that verifies.
func chooseProfile(usable []credentials.Profile, claim *signing.Claim) credentials.Profile {
	id := strings.Trim(claim.SecretID, " \t\r\n\"'")
	owners := slices.DeleteFunc(slices.Clone(usable), func(p credentials.Profile) bool {
		return p.Keys.SecretID != id && p.Keys.SecretKey != id
	})
	if len(owners) == 0 {
		owners = usable
	}
	if len(owners) == 0 {
		return credentials.Profile{}
	}
	for _, p := range owners[1:] {
		if _, ok := claim.Verify(p.Keys.SecretKey); ok && p.Keys != owners[0].Keys {
			if _, first := claim.Verify(owners[0].Keys.SecretKey); !first || p.Keys.Token == claim.Token {
				return p
			}
		}
	}
	return owners[0]
}

// adoptVerifyingBody settles on another reading of the body if only that one verifies.
func (s *subject) adoptVerifyingBody() {
	key := s.profile.Keys.SecretKey
	if key == "" || len(s.alternatives) == 0 {
		return
	}
	if _, ok := s.claim.Verify(key); ok {
		return
	}
	for _, alternative := range s.alternatives {
		r := s.req
		r.Body = alternative.Body
		if _, ok := signing.Parse(r, signing.Options{}).Verify(key); ok {
			s.load(r)
			s.report.Notes = []string{alternativeNote(alternative)}
			return
		}
	}
}

func alternativeNote(a capture.Alternative) string {
	return "the signature fits the body read " + a.How + "; saving the capture probably changed it, so check what your client really sends"
}

func (s *subject) hasKey() bool { return s.profile.Keys.SecretKey != "" }

func (s *subject) add(f Finding) { s.report.Findings = append(s.report.Findings, f) }

func (s *subject) note(format string, args ...any) {
	s.report.Notes = append(s.report.Notes, fmt.Sprintf(format, args...))
}

// checkSignature reports whether the captured signature was reproduced, with or
// without mistakes.
func (s *subject) checkSignature() bool {
	if !s.hasKey() || len(s.claim.Readings) == 0 || s.claim.Timestamp == "" && s.tc3 != nil {
		return false
	}
	culprits, found := s.search()
	if !found {
		return false
	}
	for i, f := range s.report.Findings {
		if f.inSignature {
			s.report.Findings[i].Evidence = reproduced
		}
	}
	for _, v := range culprits {
		s.blame(v)
	}
	return true
}

func (s *subject) judgeResponse(r *model.Response) {
	now, outcome := s.opts.Now, reply.Outcome{}
	if r != nil {
		if outcome = reply.Read(s.claim.Scheme, *r); now.IsZero() {
			now = outcome.ServerTime
		}
	}
	skewed := s.observeClock(now)
	switch {
	case skewed:
	case outcome.Code == "AuthFailure.SignatureExpire" && now.IsZero() && !s.hasError(codeTimestamp):
		s.add(observation(codeClock, "the service says that the signature has expired, but not what time it had", fixClock))
	case s.opts.NonceSeen:
		s.add(observation(codeReplay, "this Nonce was used before", fixNonce))
	case outcome.Code == "4500" && now.IsZero():
		s.add(observation(codeReplay, "the service reports a replay: a Nonce used before, or a clock over two hours off (--now tells which)", fixNonce))
	case outcome.Code == "4500":
		s.add(observation(codeReplay, "the service reports a replay, and the clock is right, so the Nonce was used before", fixNonce))
	}
	if outcome.Verdict != reply.Success {
		s.note("the service answered %s", outcome.Summary())
		if advice := outcome.Advice(); advice != "" && !outcome.IsExpired() && outcome.Code != "AuthFailure.SignatureFailure" && outcome.Code != "4100" {
			s.note("%s", advice)
		}
	}
}

func (s *subject) hasError(code string) bool {
	return slices.ContainsFunc(s.report.Findings, func(f Finding) bool { return f.IsError() && f.Code == code })
}

func (s *subject) finish(matched bool) Report {
	unsigned := s.claim.Skip || s.claim.Bearer != ""
	explained := matched || unsigned || slices.ContainsFunc(s.report.Findings, func(f Finding) bool { return f.spoils })
	if s.hasKey() && !explained {
		if body := s.req.Body; len(body) > 0 && strings.Contains(s.req.Headers.MediaType(), "json") && !json.Valid(body) {
			s.add(warning(codeBody, "the Content-Type says JSON but the body is not JSON, so it may have changed after it was hashed", "send the very bytes that you hash"))
		}
		s.add(Finding{
			Code: codeUnknown, Severity: severityError, Evidence: noEvidence,
			Message: "the signature does not match, and no known mistake or pair of mistakes gives it; most likely it was made with another key",
			Fix:     "check that both sides have the same SecretKey; then print your code's canonical request and pass it with --compare",
		})
	}
	r := &s.report
	r.Findings = s.tidy(r.Findings)
	if valid := len(r.Errors()) == 0; s.claim.Bearer != "" {
		s.note("the request carries a bearer token and no signature, and only CloudBase can check a token")
	} else if s.hasKey() || s.claim.Skip {
		r.Valid = &valid
	}
	if matched && *r.Valid {
		s.note("if the service still refuses it, the key may be disabled, deleted or wrong on both sides, or a proxy changed the request after it was captured")
	}
	for i, note := range r.Notes {
		r.Notes[i] = s.hide.String(note)
	}
	r.Steps = s.steps()
	return *r
}

// tidy hides secrets, gives each kind of error one finding, and puts errors first.
func (s *subject) tidy(findings []Finding) []Finding {
	out := []Finding{}
	for _, f := range findings {
		f.Message = s.hide.Literals(f.Message)
		if f.Step == "" {
			f.Step = s.stepOf(f.Code)
		}
		i := slices.IndexFunc(out, func(other Finding) bool { return other.Code == f.Code && other.Severity == f.Severity })
		if i < 0 {
			out = append(out, f)
			continue
		}
		merged := &out[i]
		merged.Message += "; also, " + f.Message
		if !strings.Contains(merged.Fix, f.Fix) {
			merged.Fix += "; " + f.Fix
		}
		if merged.Difference == nil {
			merged.Difference = f.Difference
		}
		if f.Evidence == reproduced {
			merged.Evidence = reproduced
		}
	}
	slices.SortStableFunc(out, func(a, b Finding) int { return strings.Compare(a.Severity, b.Severity) })
	return out
}

// stepOf returns the step that a kind of mistake belongs to.
func (s *subject) stepOf(code string) string {
	steps := [2]string{model.StepCanonicalRequest, model.StepStringToSign} // for tc3, and for v1
	switch code {
	case codeKey, codeDerivation:
		steps = [2]string{model.StepSigningKey, model.StepSignature}
	case codeAlgorithm, codeUnknown:
		steps = [2]string{model.StepSignature, model.StepSignature}
	case codeSecretID, codeToken, codeAuthorization:
		steps = [2]string{model.StepAuthorization, model.StepSortedParams}
	case codeClock, codeTimestamp, codeDate, codeService, codeReplay, codeParamOrder:
		steps = [2]string{model.StepStringToSign, model.StepSortedParams}
	case codeBody, codeSize, codeParams, codeURLEncoding:
		steps = [2]string{model.StepPayloadHash, model.StepRequestString}
	}
	if s.claim.Scheme.SignsParams() {
		return steps[1]
	}
	return steps[0]
}

func (s *subject) steps() []model.Step {
	steps := s.claim.Steps(s.profile.Keys.SecretKey, s.opts.Reveal)
	hide := s.hide
	if s.opts.Reveal.Token {
		hide = redact.ForScreen(s.profile.Keys.SecretKey)
	}
	return hide.ScrubSteps(append([]model.Step{}, steps...))
}
