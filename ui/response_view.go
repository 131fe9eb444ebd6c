package ui

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func (r *responsePane) view(a *app, area rect) paint.Box {
	box := paint.Box{Title: "Response", TopRight: r.headline(a)}
	if r.isEmpty(a) {
		box.Rows = []paint.Line{
			paint.Text("ctrl+r", paint.Accent).Add(" sends the request.", paint.Dim),
			paint.Text("Paste", paint.Accent).Add(" a failing curl command or raw request to learn why it fails.", paint.Dim),
		}
		return box
	}
	box.Rows = r.failureRows(area.width)
	if r.viewer != nil { // the reply itself keeps a share of the room
		box.Rows = box.Rows[:min(len(box.Rows), max(area.height*2/3, 4))]
	}
	if r.result.Timings.Total > 0 && r.result.Response != nil && area.height-len(box.Rows) > 5 {
		box.Rows = append(box.Rows, timingBar(r.result.Timings, area.width))
	}
	if r.viewer == nil {
		return box
	}
	r.viewer.SetWidth(viewerWidth(a))
	used := len(box.Rows)
	a.onClick(rect{area.x, area.y + used, area.width, area.height - used}, func(_, y int) {
		if r.viewer != nil {
			r.viewer.Click(y)
		}
	})
	box.Rows = append(box.Rows, r.viewer.View(area.height-used, a.focus == r)...)
	if id := r.result.Outcome.RequestID; id != "" {
		box.BottomLeft = paint.Text("RequestId ", paint.Dim).Add(text.Clip(id, 64), paint.Plain)
	}
	if a.focus == r {
		box.BottomRight = paint.Text(strings.TrimSpace(fmt.Sprintf("%s %d%%", r.viewer.Path(), r.viewer.Percent())), paint.Dim)
	}
	return box
}

func (r *responsePane) headline(a *app) (line paint.Line) {
	add := func(part string, style paint.Style) {
		if line != nil {
			line = line.Add(" · ", paint.Dim)
		}
		line = line.Add(part, style)
	}
	if f := a.flight; f != nil {
		add(either(r.viewer != nil, "streaming…", "sending…"), paint.Warn)
		add(wholeSeconds(a.now().Sub(f.started)), paint.Dim)
		add("esc cancels", paint.Dim)
		return line
	}
	response := r.result.Response
	if response == nil {
		return nil
	}
	switch {
	case r.mode != formattedView:
		add([...]string{rawView: "raw", headersView: "headers"}[r.mode], paint.Accent)
	case r.filter != "":
		add("filter "+text.Clip(r.filter, 24), paint.Accent)
	case r.masked:
		add("r reveals secrets", paint.Warn)
	case r.origin != "":
		add(r.origin, paint.Dim)
	}
	status := strings.TrimSpace(fmt.Sprintf("%d %s", response.Status, http.StatusText(response.Status)))
	if r.result.Failure() == nil {
		add("✓ "+status, paint.Good)
	} else {
		add("✗ error in "+status, paint.Bad)
	}
	if total := r.result.Timings.Total; total > 0 {
		add(text.Duration(total), paint.Plain)
	}
	add(text.Size(len(response.Body)), paint.Plain)
	return line
}

func (r *responsePane) failureRows(width int) []paint.Line {
	result := r.result
	head, advice := result.Outcome.Summary(), result.Outcome.Advice()
	switch {
	case result.Err != nil:
		head, advice = result.Err.Error(), model.HintOf(result.Err)
	case result.Outcome.Verdict == reply.Success:
		return nil
	case r.skew != 0:
		head = result.Outcome.Code
		advice = "the server's clock is " + text.Skew(r.skew) + " the timestamp; press C to correct for it"
	}
	rows := paint.Wrap(head, width-2, paint.Bad)
	if most := max(2, width/40); len(rows) > most { // the body below has it whole
		rows = append(rows[:most-1], paint.Join(rows[most-1], paint.Spaces(1), rows[most]).Clip(width-2))
	}
	rows = paint.Indent(paint.Text("✗ ", paint.Bad), rows)
	if advice == "" {
		return rows
	}
	return append(rows, paint.Indent(paint.Text("→ ", paint.Warn), paint.Wrap(advice, width-2, paint.Warn))...)
}

// timingBar tells the phases apart by their shading, not only by colour.
func timingBar(t model.Timings, width int) (line paint.Line) {
	phases := [...]struct {
		name, block string
		length      time.Duration
		style       paint.Style
	}{
		{"DNS", "░", t.DNS, paint.Literal}, {"connect", "▒", t.Connect, paint.Key},
		{"TLS", "▓", t.TLS, paint.Number}, {"first byte", "█", t.FirstByte, paint.Accent},
	}
	var legend paint.Line
	var sum time.Duration
	for _, p := range phases {
		if sum += p.length; p.length > 0 {
			legend = legend.Add("  "+p.block, p.style).Add(" "+p.name+" "+text.Duration(p.length), paint.Dim)
		}
	}
	room := min(width-legend.Width()-len(phases), 40)
	for _, p := range phases {
		if p.length > 0 && room >= 4 {
			line = line.Add(strings.Repeat(p.block, max(1, int(p.length*time.Duration(room)/sum))), p.style)
		}
	}
	return paint.Spread(nil, paint.Join(line, legend), width)
}
