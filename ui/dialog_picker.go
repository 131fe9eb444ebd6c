package ui

import (
	"fmt"
	"strings"

	"github.com/tcsig/tcsig/internal/match"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// picker is a list that narrows as one types. Its callbacks take an item's index.
type picker struct {
	plainDialog
	title, placeholder, empty string
	row                       func(item, width int) paint.Line
	// preview, if set, describes the selected item beside or below the list.
	preview func(item, width int) []paint.Line
	choose  func(item int)
	// other, if set, takes a text that matches no item.
	other func(text string)
	// onSelect, if set, follows each change of the selection.
	onSelect func()
	// favoured items, the first ones, lead whenever they match.
	favoured int

	index         *match.Index
	count         int
	query         editor.Editor
	hits          []int
	selected, top int
}

// setItems gives the picker the texts by which its items are found.
func (p *picker) setItems(texts []string) {
	p.setIndex(match.NewIndex(texts), len(texts))
}

func (p *picker) setIndex(index *match.Index, count int) {
	p.index, p.count = index, count
	p.hits = p.index.Search(p.query.Text, p.favoured)
	p.move(nil, 0)
}

func (p *picker) input() *editor.Editor { return &p.query }

func (p *picker) changed(*app) {
	p.selected = 0
	p.setIndex(p.index, p.count)
}

func (p *picker) move(_ *app, by int) {
	if p.selected = max(0, min(p.selected+by, len(p.hits)-1)); p.onSelect != nil {
		p.onSelect()
	}
}

func (p *picker) current() (item int, ok bool) {
	if len(p.hits) == 0 {
		return 0, false
	}
	return p.hits[p.selected], true
}

func (p *picker) accept(a *app) {
	item, ok := p.current()
	if !ok && p.other == nil {
		return
	}
	a.close(a.dialog())
	if ok {
		p.choose(item)
	} else {
		p.other(p.query.Text)
	}
}

func (p *picker) draw(a *app, screen []paint.Line) {
	area := a.centre(68, min(max(p.count, 1), 20)+4)
	if p.preview != nil {
		area = a.centre(150, 36)
	}
	inner := area.inner()
	box := paint.Box{Title: p.title, TopRight: paint.Text(fmt.Sprintf("%d of %d", len(p.hits), p.count), paint.Dim)}
	box.Rows = []paint.Line{a.inputLine(paint.Text("▸ ", paint.Title), p.query, p.placeholder, inner.row(0)), rule(inner.width)}
	list := rect{inner.x, inner.y + 2, inner.width, inner.height - 2}
	beside := inner.width >= 110
	switch {
	case p.preview == nil:
		box.Rows = append(box.Rows, p.drawList(a, list)...)
	case beside:
		list.width = inner.width / 2
		rows, about := p.drawList(a, list), p.drawPreview(inner.width-list.width-3)
		for i := range list.height {
			box.Rows = append(box.Rows, paint.Join(rowOf(rows, i).Fit(list.width), paint.Text(" │ ", paint.Border), rowOf(about, i)))
		}
	default:
		list.height /= 2
		rows := p.drawList(a, list)
		box.Rows = append(append(box.Rows, rows...), make([]paint.Line, list.height-len(rows))...)
		box.Rows = append(append(box.Rows, rule(inner.width)), p.drawPreview(inner.width)...)
	}
	overlay(screen, box, area)
}

func rule(width int) paint.Line { return paint.Text(strings.Repeat("─", width), paint.Border) }

func (p *picker) drawList(a *app, area rect) (rows []paint.Line) {
	for i, item := range paint.Window(p.hits, &p.top, p.selected, area.height) {
		position, row := p.top+i, paint.Join(paint.Spaces(2), p.row(item, area.width-2))
		if position == p.selected {
			row = paint.Join(paint.Text("▸ ", paint.Plain), row[1:]).Fit(area.width).In(paint.Selected)
		}
		a.onClick(area.row(i), func(int, int) {
			if position == p.selected {
				a.dialog().accept(a)
			} else {
				p.move(a, position-p.selected)
			}
		})
		rows = append(rows, row)
	}
	switch {
	case len(rows) > 0:
		return rows
	case p.count == 0:
		return []paint.Line{paint.Text("  "+p.empty, paint.Dim)}
	case p.other != nil:
		return []paint.Line{paint.Text("  enter takes it as typed", paint.Dim)}
	}
	return []paint.Line{paint.Text("  nothing matches", paint.Dim)}
}

func (p *picker) drawPreview(width int) []paint.Line {
	if item, ok := p.current(); ok {
		return p.preview(item, width)
	}
	return nil
}

type option struct{ name, about string }

// choose opens a plain menu.
func (a *app) choose(title string, options []option, chosen func(name string)) *picker {
	p := &picker{title: title, placeholder: "type to narrow", choose: func(item int) { chosen(options[item].name) }}
	p.row = func(item, width int) paint.Line {
		return paint.Spread(paint.Text(options[item].name, paint.Plain), paint.Text(options[item].about, paint.Dim).Clip(width*2/3), width)
	}
	texts := make([]string, len(options))
	for i, o := range options {
		texts[i] = o.name
	}
	p.setItems(texts)
	a.open(p)
	return p
}
