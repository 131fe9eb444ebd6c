package diagnose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/model"
)

func (s *subject) finish(matched bool) Report {
	if !matched && s.HasKey() && s.Signature.Hash != nil {
		s.reportMismatch()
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
		switch {
		case merged.Evidence == f.Evidence:
			merged.Message += "; also, " + f.Message
		case f.Evidence == report.Observed:
			merged.Message += "; also observed: " + f.Message
		case merged.Evidence == report.Observed: // the label goes with the first part
			merged.Message, merged.Evidence = f.Message+"; also observed: "+merged.Message, f.Evidence
			merged.Difference = cmp.Or(f.Difference, merged.Difference)
		default:
			merged.Message += "; also, " + f.Message
		}
		if !strings.Contains(merged.Fix, f.Fix) {
			merged.Fix += "; " + f.Fix
		}
		merged.Difference, merged.Source = cmp.Or(merged.Difference, f.Difference), cmp.Or(merged.Source, f.Source)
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
