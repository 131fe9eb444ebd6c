package request

import (
	"strings"

	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/screen"
)

// treeBeside is the width from which the parameters show beside the body.
const treeBeside = 68

// View draws the pane into an area.
func (p *Pane) View(frame *screen.Frame, area screen.Rect, focused bool) paint.Box {
	p.focused = focused
	fields := p.fields()
	box := paint.Box{Title: "Request"}
	if d := p.w.Resolved; p.w.SignErr == nil {
		box.TopRight = paint.Text(d.Method+" "+p.w.Signed.Request.Host(), paint.Dim)
		if box.TopRight.Width() > area.Width-len(box.Title)-2 {
			box.TopRight = paint.Text(d.Method, paint.Dim)
		}
	}
	for i, f := range fields[:stripRow] {
		box.Rows = append(box.Rows, p.drawField(frame, f, i, area.Row(i)))
	}
	box.Rows = append(box.Rows, p.drawStrip(frame, area.Row(stripRow)))
	below := area.Below(firstTabRow)
	switch hasTree := len(p.w.Action.Input().Fields()) > 0; {
	case p.tab <= paramsTab && hasTree && area.Width >= treeBeside:
		left := below.Columns(0, below.Width*11/20)
		right := below.Columns(left.Width+2, below.Width-left.Width-2)
		body, tree := p.drawBody(frame, left), p.drawTree(frame, right)
		for i := range below.Height {
			box.Rows = append(box.Rows, paint.Join(paint.RowOf(body, i).Fit(left.Width), paint.Text(" │", paint.Border), paint.RowOf(tree, i)))
		}
	case p.tab == bodyTab:
		box.Rows = append(box.Rows, p.drawBody(frame, below)...)
	case p.tab == paramsTab:
		box.Rows = append(box.Rows, p.drawTree(frame, below)...)
	default:
		box.Rows = append(box.Rows, p.drawFields(frame, fields[firstTabRow:], p.tab, below)...)
	}
	if p.focused {
		box.BottomLeft = paint.Text(p.hint(fields[p.selected]), paint.Dim)
	}
	box.BottomRight = p.bodyNote()
	return box
}

// hint says what the selected row does.
func (p *Pane) hint(f field) string {
	switch {
	case p.editing != nil:
		return ""
	case p.selected == stripRow:
		return "enter next tab"
	case p.tab == paramsTab && p.selected > stripRow && f.toggle != nil:
		return "enter insert · space open"
	case p.tab == paramsTab && p.selected > stripRow:
		return "enter insert"
	case p.tab == headersTab && p.selected > stripRow && f.toggle != nil:
		return "enter edit · space sign"
	}
	return "enter edit"
}

func (p *Pane) marker(row int) paint.Line {
	if p.focused && p.selected == row {
		return paint.Text("▸", paint.Accent)
	}
	return paint.Spaces(1)
}

func (p *Pane) drawStrip(frame *screen.Frame, area screen.Rect) paint.Line {
	line, gap := p.marker(stripRow), " · "
	if area.Width < 36 {
		gap = " "
	}
	for t, name := range [...]string{"Body", "Params", "Headers", "Options"} {
		if t > 0 {
			line = line.Add(gap, paint.Border)
		}
		frame.OnClick(area.Columns(line.Width(), len(name)), func(int, int) event.Msg { return p.show(tab(t), firstTabRow) })
		if tab(t) == p.tab {
			line = line.Add(strings.ToUpper(name), paint.Title)
		} else {
			line = line.Add(name, paint.Dim)
		}
	}
	return line.Add(" "+strings.Repeat("─", max(0, area.Width-line.Width()-1)), paint.Border)
}

func (p *Pane) drawFields(frame *screen.Frame, fields []field, t tab, area screen.Rect) (rows []paint.Line) {
	top, focus := new(int), -1
	if p.tab == t {
		top, focus = &p.top, max(p.selected-firstTabRow, 0)
	}
	for i, f := range paint.Window(fields, top, focus, area.Height) {
		row := firstTabRow + *top + i
		if p.tab != t { // shown beside another tab, whose row numbers these are not
			frame.OnClick(area.Row(i), func(int, int) event.Msg { return p.show(t, firstTabRow+*top+i) })
			row = -1
		}
		rows = append(rows, p.drawField(frame, f, row, area.Row(i)))
	}
	return rows
}

func (p *Pane) drawField(frame *screen.Frame, f field, row int, area screen.Rect) paint.Line {
	line := paint.Join(p.marker(row), f.label)
	if row >= 0 {
		frame.OnClick(area, func(int, int) event.Msg {
			shown := p.show(p.tab, row)
			if p.tab == paramsTab && row >= firstTabRow {
				return shown
			}
			return event.Batch{shown, p.Enter()}
		})
	}
	if e := p.editing; e != nil && p.selected == row {
		room := area.Width - line.Width()
		shown, x := (&editor.Editor{Text: p.w.Conceal(e.text.Text), Cursor: e.text.Cursor}).Window(room)
		frame.PlaceCursor(area.X+line.Width()+x, area.Y)
		return paint.Join(line, paint.Text(shown, paint.Plain).Fit(room).In(paint.Selected))
	}
	switch {
	case f.shown != nil:
		line = paint.Join(line, f.shown)
	case f.value != "":
		line = line.Add(p.w.Conceal(f.value), paint.Plain)
	default:
		line = line.Add(f.placeholder, paint.Dim)
	}
	if line = line.Clip(area.Width); line.Width()+f.note.Width() >= area.Width {
		return line
	}
	return paint.Spread(line, f.note, area.Width)
}
