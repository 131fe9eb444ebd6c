package ui

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// dialog lies over the panes and takes the keys.
type dialog interface {
	scope() scope
	// draw changes the screen, which lacks only its footer.
	draw(a *app, screen []paint.Line)
	// input returns the text being typed, if any, and changed follows each edit of it.
	input() *editor.Editor
	changed(a *app)
	move(a *app, by int)
	accept(a *app)
}

// plainDialog supplies what most dialogs do not need.
type plainDialog struct{}

func (plainDialog) scope() scope          { return inDialog }
func (plainDialog) input() *editor.Editor { return nil }
func (plainDialog) changed(*app)          {}
func (plainDialog) move(*app, int)        {}
func (plainDialog) accept(*app)           {}

func (a *app) dialog() dialog {
	if len(a.dialogs) == 0 {
		return nil
	}
	return a.dialogs[len(a.dialogs)-1]
}

func (a *app) open(d dialog) { a.dialogs = append(a.dialogs, d) }

func (a *app) close(d dialog) {
	a.dialogs = slices.DeleteFunc(a.dialogs, func(open dialog) bool { return open == d })
}

func (a *app) cancelDialog() {
	d := a.dialog()
	a.close(d)
	if b, ok := d.(*bar); ok {
		b.cancelled()
	}
}

// centre returns an area for a dialog, a little above the middle.
func (a *app) centre(width, height int) rect {
	if height = min(height, a.height-3); width > a.width-8 {
		width = a.width // a sliver of the panes at each side is only noise
	}
	return rect{(a.width - width) / 2, 1 + (a.height-3-height)/3, width, height}
}

// overlay draws a box, and leaves the status bar readable.
func overlay(screen []paint.Line, box paint.Box, area rect) {
	box.Focused = true
	paint.Overlay(screen[:len(screen)-1], box.Draw(area.width, area.height), area.x, area.y)
}

// inputLine draws a one-line text after a prompt, and puts the cursor in it.
func (a *app) inputLine(prompt paint.Line, e editor.Editor, placeholder string, area rect) paint.Line {
	e.Text = a.conceal(e.Text)
	shown, x := e.Window(area.width - prompt.Width())
	a.placeCursor(area.x+prompt.Width()+x, area.y)
	if shown == "" {
		return prompt.Add(placeholder, paint.Dim)
	}
	return prompt.Add(shown, paint.Plain)
}

// question asks for a yes. Enter does not give one, so that no habit can.
type question struct {
	plainDialog
	title, text string
	yes         func()
}

func (q *question) scope() scope { return inQuestion }

func (q *question) agree(a *app) {
	a.close(q)
	q.yes()
}

func (q *question) draw(a *app, screen []paint.Line) {
	const width = 68
	rows := append([]paint.Line{nil}, paint.Wrap(q.text, width-2*paint.Padding, paint.Plain)...)
	rows = append(rows, nil, paint.Text("y", paint.Title).Add(" yes   ", paint.Plain).Add("n", paint.Title).Add(" no", paint.Plain))
	overlay(screen, paint.Box{Title: q.title, Rows: rows}, a.centre(width, len(rows)+2))
}

// form asks for some texts.
type form struct {
	plainDialog
	title, about string
	entries      []formEntry
	current, top int
	// submit returns an error to keep the form open, with what was typed.
	submit  func(values []string) error
	problem string
}

type formEntry struct {
	label  string
	text   editor.Editor
	masked bool
}

func (f *form) input() *editor.Editor { return &f.entries[f.current].text }
func (f *form) changed(*app)          { f.problem = "" }
func (f *form) move(_ *app, by int)   { f.current = max(0, min(f.current+by, len(f.entries)-1)) }

func (f *form) accept(a *app) {
	if f.current < len(f.entries)-1 {
		f.current++
		return
	}
	values := make([]string, len(f.entries))
	for i, entry := range f.entries {
		values[i] = entry.text.Text
	}
	a.close(f)
	if err := f.submit(values); err != nil {
		f.problem = explain(err)
		a.open(f)
	}
}

func (f *form) draw(a *app, screen []paint.Line) {
	const width, maxEntries = 72, 8
	rows := append(paint.Wrap(f.about, width-2*paint.Padding, paint.Dim), nil)
	problem := paint.Wrap(text.Clip(f.problem, 300), width-2*paint.Padding, paint.Bad)
	area := a.centre(width, len(rows)+min(len(f.entries), maxEntries)+len(problem)+2)
	labels := 0
	for _, entry := range f.entries {
		labels = min(max(labels, paint.Width(entry.label)), 28)
	}
	for i, entry := range paint.Window(f.entries, &f.top, f.current, maxEntries) {
		e, label := entry.text, paint.Text(entry.label, paint.Dim).Fit(labels).Add("  ", paint.Plain)
		if entry.masked {
			e = editor.Editor{Text: strings.Repeat("•", utf8.RuneCountInString(e.Text)), Cursor: len("•") * utf8.RuneCountInString(e.Text[:e.Cursor])}
			e.Cursor = min(e.Cursor, len(e.Text))
		}
		if f.top+i == f.current {
			rows = append(rows, a.inputLine(label.In(paint.Title), e, "", area.inner().row(len(rows))))
		} else {
			rows = append(rows, label.Add(e.Text, paint.Plain))
		}
	}
	overlay(screen, paint.Box{Title: f.title, Rows: append(rows, problem...)}, area)
}

// bar is a one-line input in place of the status bar, so that the panes stay in sight.
type bar struct {
	plainDialog
	label, placeholder string
	text               editor.Editor
	changing, accepted func(string)
	cancelled          func()
}

func (b *bar) input() *editor.Editor { return &b.text }

func (b *bar) changed(*app) {
	if b.changing != nil {
		b.changing(b.text.Text)
	}
}

func (b *bar) move(a *app, by int) { a.focus.move(a, by) }

func (b *bar) accept(a *app) {
	if a.close(b); b.accepted != nil {
		b.accepted(b.text.Text)
	}
}

func (b *bar) draw(a *app, screen []paint.Line) {
	last, note := len(screen)-1, paint.Text(a.status.text+" ", a.status.style).Clip(a.width/2)
	line := a.inputLine(paint.Text(" "+b.label+" ▸ ", paint.Title), b.text, b.placeholder, rect{0, last, a.width - note.Width() - 1, 1})
	screen[last] = paint.Spread(line, note, a.width)
}

// pager shows a long text.
type pager struct {
	plainDialog
	title string
	width int
	rows  func(width int) []paint.Line
	top   int

	drawn      []paint.Line
	drawnWidth int
}

func (p *pager) scope() scope        { return inPager }
func (p *pager) move(_ *app, by int) { p.top += by }

func (p *pager) draw(a *app, screen []paint.Line) {
	if width := a.centre(p.width, 0).inner().width; width != p.drawnWidth {
		p.drawn, p.drawnWidth = p.rows(width), width
	}
	area := a.centre(p.width, len(p.drawn)+2)
	box := paint.Box{Title: p.title, Rows: paint.Window(p.drawn, &p.top, -1, area.height-2)}
	if p.top+len(box.Rows) < len(p.drawn) {
		box.BottomRight = paint.Text("↓ more", paint.Accent)
	}
	overlay(screen, box, area)
}
