package diagnose

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/model"
)

func (s *subject) finish(matched bool) Report {
	unsigned := s.Claim.Skip || s.Claim.Bearer != ""
	explained := matched || unsigned || slices.ContainsFunc(s.Report.Findings, func(f Finding) bool { return f.Spoils })
	if s.HasKey() && !explained {
		if body := s.Req.Body; len(body) > 0 && strings.Contains(s.Req.Headers.MediaType(), "json") && !json.Valid(body) {
			s.Add(report.Warning(report.CodeBody, "the Content-Type says JSON but the body is not JSON, so it may have changed after it was hashed", "send the very bytes that you hash"))
		}
		s.Add(Finding{
			Code: report.CodeUnknown, Severity: report.SeverityError, Evidence: report.NoEvidence,
			Message: "the signature does not match, and no known mistake or pair of mistakes gives it; most likely it was made with another key",
			Fix:     "check that both sides have the same SecretKey; then print your code's canonical request and pass it with --compare",
		})
	}
	r := &s.Report
	r.Findings = s.tidy(r.Findings)
	if valid := len(r.Errors()) == 0; s.Claim.Bearer != "" {
		s.Note("the request carries a bearer token and no signature, and only CloudBase can check a token")
	} else if s.HasKey() || s.Claim.Skip {
		r.Valid = &valid
	}
	if matched && *r.Valid {
		s.Note("if the service still refuses it, the key may be disabled, deleted or wrong on both sides, or a proxy changed the request after it was captured")
	}
	for i, note := range r.Notes {
		r.Notes[i] = s.Hide.String(note)
	}
	r.Steps = s.steps()
	return *r
}

// tidy hides secrets, gives each kind of error one finding, and puts errors first.
func (s *subject) tidy(findings []Finding) []Finding {
	out := []Finding{}
	for _, f := range findings {
		f.Message = s.Hide.Literals(f.Message)
		if f.Step == "" {
			f.Step = s.family.StepOf(f.Code)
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
		if f.Evidence == report.Reproduced {
			merged.Evidence = report.Reproduced
		}
	}
	slices.SortStableFunc(out, func(a, b Finding) int { return strings.Compare(a.Severity, b.Severity) })
	return out
}

func (s *subject) steps() []model.Step {
	steps := s.Claim.Steps(s.Profile.Keys.SecretKey, s.Opts.Reveal)
	hide := s.Hide
	if s.Opts.Reveal.Token {
		hide = redact.ForScreen(s.Profile.Keys.SecretKey)
	}
	return hide.ScrubSteps(append([]model.Step{}, steps...))
}
