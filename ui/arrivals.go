package ui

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
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// The gateway's log keeps this many requests, and this much of their bodies.
const (
	maxArrivals     = 200
	maxArrivalBytes = 128 << 20
)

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
