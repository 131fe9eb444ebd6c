package evidence

import (
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/model"
)

const (
	codeIncomplete = "incomplete"

	evidenceReproduced = "reproduced"
	evidenceObserved   = "observed"
	evidenceReported   = "reported"

	wayOn = capture.WayOn
)

func incomplete(what, instead string) diagnose.Finding {
	return diagnose.Finding{Code: codeIncomplete, Severity: "warning", Evidence: evidenceObserved, Message: what, Fix: instead}
}

func reported(code, message, fix string) diagnose.Finding {
	return diagnose.Finding{Code: code, Severity: "error", Evidence: evidenceReported, Message: message, Fix: fix}
}

func observed(code, message, fix string) diagnose.Finding {
	return diagnose.Finding{Code: code, Severity: "error", Evidence: evidenceObserved, Message: message, Fix: fix}
}

// mergeIncomplete makes one finding of all that is lacking, which ends in the way on.
func mergeIncomplete(findings []diagnose.Finding) []diagnose.Finding {
	var what, instead []string
	out := []diagnose.Finding{}
	for _, f := range findings {
		if f.Code != codeIncomplete {
			out = append(out, f)
			continue
		}
		if !slices.Contains(what, f.Message) {
			what = append(what, f.Message)
		}
		if f.Fix != "" && !slices.Contains(instead, f.Fix) {
			instead = append(instead, f.Fix)
		}
	}
	if what == nil {
		return out
	}
	return append(out, incomplete(strings.Join(what, "; also, "), strings.Join(append(instead, wayOn), "; or ")))
}

// bare returns a report on a text that holds no request.
func bare(headline string, findings ...diagnose.Finding) diagnose.Report {
	return diagnose.Report{Headline: headline, Findings: mergeIncomplete(findings), Steps: []model.Step{}}
}
