package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// frozen is a request that was signed earlier, or by someone else.
type frozen struct {
	request   model.Request
	steps     []model.Step
	findings  []diagnose.Finding
	notice    notice
	signature string
	// profile is the one whose key the request names.
	profile string

	// These are set for a capture, which is diagnosed again when the keys change.
	capture *capture.Capture
	options diagnose.Options
}

func (a *app) openCaptureText(data []byte) {
	a.background(func() finished {
		captures, err := capture.Read(data, capture.Options{})
		return func() {
			if err != nil {
				a.fail(err)
			} else {
				a.openCaptures(captures)
			}
		}
	})
}

func (a *app) openCaptures(captures []capture.Capture) {
	candidates := capture.Candidates(captures)
	if len(candidates) == 1 {
		a.openCapture(captures[candidates[0]], diagnose.Options{})
		return
	}
	titles := make([]string, len(candidates))
	for i, n := range candidates {
		titles[i] = fmt.Sprintf("%d  %s", n+1, captures[n].Title())
	}
	p := &picker{title: "Which request?", placeholder: "type to narrow"}
	p.row = func(item, _ int) paint.Line { return paint.Text(titles[item], paint.Plain) }
	p.choose = func(item int) { a.openCapture(captures[candidates[item]], diagnose.Options{}) }
	p.setItems(titles)
	a.open(p)
}

func (a *app) openCapture(c capture.Capture, opts diagnose.Options) {
	d, err := signing.DraftOf(c.Request, "")
	if err = cmp.Or(c.Err, err); err != nil {
		a.fail(err)
		return
	}
	a.load(d, true)
	result := session.Result{Exchange: model.Exchange{Response: c.Response}}
	if c.Response != nil {
		result.Outcome = reply.Read(d.Scheme, *c.Response)
	}
	a.showResponse(result, "from the capture")
	a.frozen = &frozen{request: c.Request, capture: &c, options: opts, notice: notice{"Looking for the mistake…", paint.Dim}}
	a.frozen.signature = signing.Parse(c.Request, signing.Options{BodyHash: a.work.bodyHash}).Signature
	a.setFocus(&a.steps)
	a.rediagnose()
}

func (a *app) rediagnose() {
	f := a.frozen
	if f == nil || f.capture == nil {
		return
	}
	c, opts := *f.capture, f.options
	opts.Profiles, opts.Reveal = append([]credentials.Profile{a.profile}, a.Profiles()...), signing.Reveal{DerivedKeys: a.Reveal, Token: a.Reveal}
	a.background(func() finished {
		report := diagnose.Check(c, opts)
		return func() {
			if a.frozen == f && opts.Reveal.Token == a.Reveal {
				a.showReport(f, report)
			}
		}
	})
}

func (a *app) showReport(f *frozen, report diagnose.Report) {
	isFirst := f.findings == nil
	f.steps, f.findings, f.profile = report.Steps, report.Findings, report.Profile
	var codes []string
	for _, finding := range report.Errors() {
		codes = append(codes, finding.Code)
	}
	switch {
	case report.Valid == nil:
		f.notice = notice{"Captured request " + report.Verdict() + ". K types in keys.", paint.Warn}
	case *report.Valid:
		f.notice = notice{"The captured request is valid: " + strings.Join(report.Notes, "; "), paint.Good}
	default:
		f.notice = notice{"The captured request is wrong in: " + strings.Join(codes, ", ") + ". s signs it correctly.", paint.Bad}
	}
	if isFirst && len(f.findings) > 0 {
		a.steps.goTo(f.steps, slices.IndexFunc(f.steps, func(s model.Step) bool { return s.ID == f.findings[0].Step }))
	}
}

func (a *app) signAfresh() {
	name := a.frozen.profile
	a.frozen, a.steps.top = nil, 0
	if name != "" {
		a.useProfileNamed(name)
	}
	if a.resign(); a.signErr == nil && !a.keyless {
		a.say(paint.Good, "Signed correctly with profile %s; ctrl+r sends it, y copies it", a.profile.Name)
	}
}
