package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/gateway"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// The gateway's log keeps this many requests, and this much of their bodies.
const (
	maxArrivals     = 200
	maxArrivalBytes = 128 << 20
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

func (a *app) awaitArrival() {
	arrivals := a.Gateway.Arrivals
	a.background(func() finished {
		arrival := <-arrivals
		return func() {
			a.noteArrival(arrival)
			a.awaitArrival()
		}
	})
}

func (a *app) noteArrival(arrival gateway.Arrival) {
	kept, size := []gateway.Arrival{arrival}, 0
	for _, older := range a.arrivals {
		if size += len(older.Request.Body); size > maxArrivalBytes || len(kept) == maxArrivals {
			break
		}
		kept = append(kept, older)
	}
	a.arrivals = kept
	// The demo's own calls show in the response pane already.
	if a.Demo && !arrival.Request.Headers.Has("User-Agent") {
		return
	}
	if title := text.Clip(arrival.Title(), 60); arrival.Code == "" {
		a.say(paint.Good, "%s arrived and was accepted; a opens it", title)
	} else {
		a.say(paint.Warn, "%s arrived and was refused (%s); a opens it", title, arrivalVerdict(arrival))
	}
}

func arrivalVerdict(arrival gateway.Arrival) string {
	if len(arrival.Findings) > 0 && arrival.Code != "" {
		return arrival.Findings[0].Code
	}
	return cmp.Or(arrival.Code, "accepted")
}

func (a *app) openArrivals() {
	arrivals := a.arrivals
	p := &picker{title: "Requests to " + a.Gateway.URL(), placeholder: "type to narrow", empty: "none yet; point a client at that address"}
	p.row = func(item, width int) paint.Line {
		arrival := arrivals[item]
		left := paint.Text(arrival.Time.In(a.now().Location()).Format(time.TimeOnly)+"  ", paint.Dim).Add(arrival.Title(), paint.Plain)
		return paint.Spread(left, verdictLine(arrival.Code == "", arrivalVerdict(arrival)), width)
	}
	p.preview = func(item, width int) (rows []paint.Line) {
		for _, f := range arrivals[item].Findings {
			rows = append(rows, findingRows(f, width)...)
		}
		r := arrivals[item].Request
		r.Body = r.Body[:min(len(r.Body), 1024)]
		r = redact.ForScreen().Request(r)
		return append(rows, paint.Wrap(text.Clip(r.Method+" "+model.SplitURL(r.URL).Target()+"\n"+export.Headers(r.Headers)+"\n"+string(r.Body), 4096), width, paint.Dim)...)
	}
	p.choose = func(item int) {
		arrival := arrivals[item]
		isReplay := slices.ContainsFunc(arrival.Findings, func(f diagnose.Finding) bool { return f.Code == "replay" })
		a.openCapture(capture.Capture{Request: arrival.Request}, diagnose.Options{Now: arrival.Time, NonceSeen: isReplay})
	}
	texts := make([]string, len(arrivals))
	for i, arrival := range arrivals {
		texts[i] = arrival.Title() + " " + arrivalVerdict(arrival)
	}
	p.setItems(texts)
	a.open(p)
}

func verdictLine(ok bool, verdict string) paint.Line {
	if ok {
		return paint.Text("✓ "+verdict, paint.Good)
	}
	return paint.Text("✗ "+verdict, paint.Bad)
}
