package ui

import (
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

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
