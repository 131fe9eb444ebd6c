package ui

import (
	"github.com/tcsig/tcsig/ui/internal/paint"
)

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
