package dialog

import (
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/keymap"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/screen"
)

// Pager shows a long text.
type Pager struct {
	Plain
	Title string
	Width int
	Rows  func(width int) []paint.Line

	top        int
	drawn      []paint.Line
	drawnWidth int
}

// Keys close it as other pagers are closed.
func (p *Pager) Keys() []keymap.Binding {
	return []keymap.Binding{keymap.Basic(keymap.InDialog, "q ? f1", "close the help or a diff", p.Cancel)}
}

// Move scrolls.
func (p *Pager) Move(by int) event.Msg {
	p.top += by
	return nil
}

// Draw shows the rows in sight.
func (p *Pager) Draw(f *screen.Frame, lines []paint.Line) {
	if width := f.Centre(p.Width, 0).Inner().Width; width != p.drawnWidth {
		p.drawn, p.drawnWidth = p.Rows(width), width
	}
	area := f.Centre(p.Width, len(p.drawn)+2)
	box := paint.Box{Title: p.Title, Rows: paint.Window(p.drawn, &p.top, -1, area.Height-2)}
	if p.top+len(box.Rows) < len(p.drawn) {
		box.BottomRight = paint.Text("↓ more", paint.Accent)
	}
	Overlay(lines, box, area)
}
