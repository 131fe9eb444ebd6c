package ui

import (
	"strings"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// treeBeside is the width from which the parameters show beside the body.
const treeBeside = 68

func (r *requestPane) view(a *app, area rect) paint.Box {
	fields := r.fields(a)
	box := paint.Box{Title: "Request"}
	if d := a.resolved; a.signErr == nil {
		box.TopRight = paint.Text(d.Method+" "+a.signed.Request.Host(), paint.Dim)
		if box.TopRight.Width() > area.width-len(box.Title)-2 {
			box.TopRight = paint.Text(d.Method, paint.Dim)
		}
	}
	for i, f := range fields[:stripRow] {
		box.Rows = append(box.Rows, r.drawField(a, f, i, area.row(i)))
	}
	box.Rows = append(box.Rows, r.drawStrip(a, area.row(stripRow)))
	below := rect{area.x, area.y + firstTabRow, area.width, area.height - firstTabRow}
	switch hasTree := len(a.action.Input().Fields()) > 0; {
	case r.tab <= paramsTab && hasTree && area.width >= treeBeside:
		left := rect{below.x, below.y, below.width * 11 / 20, below.height}
		right := rect{left.x + left.width + 2, below.y, below.width - left.width - 2, below.height}
		body, tree := r.drawBody(a, left), r.drawTree(a, right)
		for i := range below.height {
			box.Rows = append(box.Rows, paint.Join(rowOf(body, i).Fit(left.width), paint.Text(" │", paint.Border), rowOf(tree, i)))
		}
	case r.tab == bodyTab:
		box.Rows = append(box.Rows, r.drawBody(a, below)...)
	case r.tab == paramsTab:
		box.Rows = append(box.Rows, r.drawTree(a, below)...)
	default:
		box.Rows = append(box.Rows, r.drawFields(a, fields[firstTabRow:], r.tab, below)...)
	}
	if a.focus == r {
		box.BottomLeft = paint.Text(r.hint(fields[r.selected]), paint.Dim)
	}
	box.BottomRight = r.bodyNote(a)
	return box
}

func rowOf(rows []paint.Line, i int) paint.Line {
	if i < len(rows) {
		return rows[i]
	}
	return nil
}

// hint says what the selected row does.
func (r *requestPane) hint(f field) string {
	switch {
	case r.editing != nil:
		return ""
	case r.selected == stripRow:
		return "enter next tab"
	case r.tab == paramsTab && r.selected > stripRow && f.toggle != nil:
		return "enter insert · space open"
	case r.tab == paramsTab && r.selected > stripRow:
		return "enter insert"
	case r.tab == headersTab && r.selected > stripRow && f.toggle != nil:
		return "enter edit · space sign"
	}
	return "enter edit"
}

func (r *requestPane) marker(a *app, row int) paint.Line {
	if a.focus == r && r.selected == row {
		return paint.Text("▸", paint.Accent)
	}
	return paint.Spaces(1)
}

func (r *requestPane) drawStrip(a *app, area rect) paint.Line {
	line, gap := r.marker(a, stripRow), " · "
	if area.width < 36 {
		gap = " "
	}
	for t, name := range [...]string{"Body", "Params", "Headers", "Options"} {
		if t > 0 {
			line = line.Add(gap, paint.Border)
		}
		a.onClick(rect{area.x + line.Width(), area.y, len(name), 1}, func(int, int) { r.show(a, tab(t), firstTabRow) })
		if tab(t) == r.tab {
			line = line.Add(strings.ToUpper(name), paint.Title)
		} else {
			line = line.Add(name, paint.Dim)
		}
	}
	return line.Add(" "+strings.Repeat("─", max(0, area.width-line.Width()-1)), paint.Border)
}

func (r *requestPane) drawFields(a *app, fields []field, t tab, area rect) (rows []paint.Line) {
	top, focus := new(int), -1
	if r.tab == t {
		top, focus = &r.top, max(r.selected-firstTabRow, 0)
	}
	for i, f := range paint.Window(fields, top, focus, area.height) {
		row := firstTabRow + *top + i
		if r.tab != t { // shown beside another tab, whose row numbers these are not
			a.onClick(area.row(i), func(int, int) { r.show(a, t, firstTabRow+*top+i) })
			row = -1
		}
		rows = append(rows, r.drawField(a, f, row, area.row(i)))
	}
	return rows
}

func (r *requestPane) drawField(a *app, f field, row int, area rect) paint.Line {
	line := paint.Join(r.marker(a, row), f.label)
	if row >= 0 {
		a.onClick(area, func(int, int) {
			r.show(a, r.tab, row)
			if r.tab != paramsTab || row < firstTabRow {
				r.enter(a)
			}
		})
	}
	if e := r.editing; e != nil && r.selected == row {
		room := area.width - line.Width()
		shown, x := (&editor.Editor{Text: a.conceal(e.text.Text), Cursor: e.text.Cursor}).Window(room)
		a.placeCursor(area.x+line.Width()+x, area.y)
		return paint.Join(line, paint.Text(shown, paint.Plain).Fit(room).In(paint.Selected))
	}
	switch {
	case f.shown != nil:
		line = paint.Join(line, f.shown)
	case f.value != "":
		line = line.Add(a.conceal(f.value), paint.Plain)
	default:
		line = line.Add(f.placeholder, paint.Dim)
	}
	if line = line.Clip(area.width); line.Width()+f.note.Width() >= area.width {
		return line
	}
	return paint.Spread(line, f.note, area.width)
}

func isCloudBase(a *app) bool { return a.resolved.Scheme == model.CloudBase }
