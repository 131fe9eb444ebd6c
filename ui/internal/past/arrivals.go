package past

import (
	"cmp"
	"slices"
	"time"

	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/gateway"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/dialog"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/steps"
	"github.com/tcsig/tcsig/ui/internal/work"
)

// The list keeps this many requests, and this much of their bodies.
const (
	maxArrivals     = 200
	maxArrivalBytes = 128 << 20
)

// Arrivals are the requests that reached the gateway, the latest first.
type Arrivals struct{ kept []gateway.Arrival }

// Add keeps an arrival, and returns the notice of it.
func (a *Arrivals) Add(arrival gateway.Arrival) event.Notice {
	kept, size := []gateway.Arrival{arrival}, 0
	for _, older := range a.kept {
		if size += len(older.Request.Body); size > maxArrivalBytes || len(kept) == maxArrivals {
			break
		}
		kept = append(kept, older)
	}
	a.kept = kept
	title := text.Clip(arrival.Title(), 60)
	if arrival.Code == "" {
		return event.Say(paint.Good, "%s arrived and was accepted; a opens it", title)
	}
	return event.Say(paint.Warn, "%s arrived and was refused (%s); a opens it", title, verdictOf(arrival))
}

func verdictOf(arrival gateway.Arrival) string {
	if len(arrival.Findings) > 0 && arrival.Code != "" {
		return arrival.Findings[0].Code
	}
	return cmp.Or(arrival.Code, "accepted")
}

// Open returns the list as a dialog.
func (a *Arrivals) Open(env *work.Env, url string) event.Msg {
	arrivals := a.kept
	p := &dialog.Picker{Title: "Requests to " + url, Placeholder: "type to narrow", Empty: "none yet; point a client at that address"}
	p.Row = func(item, width int) paint.Line {
		arrival := arrivals[item]
		left := paint.Text(env.Local(arrival.Time).Format(time.TimeOnly)+"  ", paint.Dim).Add(arrival.Title(), paint.Plain)
		return paint.Spread(left, paint.Verdict(arrival.Code == "", verdictOf(arrival)), width)
	}
	p.Preview = func(item, width int) (rows []paint.Line) {
		for _, f := range arrivals[item].Findings {
			rows = append(rows, steps.FindingRows(f, width)...)
		}
		r := arrivals[item].Request
		r.Body = r.Body[:min(len(r.Body), 1024)]
		r = redact.ForScreen().Request(r)
		return append(rows, paint.Wrap(text.Clip(r.Method+" "+model.SplitURL(r.URL).Target()+"\n"+export.Headers(r.Headers)+"\n"+string(r.Body), 4096), width, paint.Dim)...)
	}
	p.Choose = func(item int) event.Msg {
		arrival := arrivals[item]
		isReplay := slices.ContainsFunc(arrival.Findings, func(f diagnose.Finding) bool { return f.Code == "replay" })
		return event.OpenCapture{Capture: capture.Capture{Request: arrival.Request}, Options: diagnose.Options{Now: arrival.Time, NonceSeen: isReplay}}
	}
	texts := make([]string, len(arrivals))
	for i, arrival := range arrivals {
		texts[i] = arrival.Title() + " " + verdictOf(arrival)
	}
	return p.SetItems(texts)
}
