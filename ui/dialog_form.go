package ui

import (
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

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
