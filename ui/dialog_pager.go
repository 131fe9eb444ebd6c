package ui

import (
	"github.com/tcsig/tcsig/ui/internal/paint"
)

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
