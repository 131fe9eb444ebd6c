package ui

import (
	"slices"

	tea "charm.land/bubbletea/v2"
)

// hotspot is an area that the last frame drew: a pane, or something to click.
type hotspot struct {
	rect
	pane pane
	// click gets the position within the area.
	click func(x, y int)
}

func (r rect) contains(m tea.Mouse) bool {
	return m.X >= r.x && m.X < r.x+r.width && m.Y >= r.y && m.Y < r.y+r.height
}

func (a *app) onClick(area rect, click func(x, y int)) {
	a.hotspots = append(a.hotspots, hotspot{rect: area, click: click})
}

func (a *app) click(m tea.Mouse) {
	// The areas describe one frame, so they are used up by one click.
	hotspots := slices.Clone(a.hotspots)
	a.hotspots = a.hotspots[:0]
	for _, h := range hotspots {
		switch {
		case m.Button != tea.MouseLeft || !h.contains(m):
		case h.pane != nil:
			a.setFocus(h.pane)
		default:
			h.click(m.X-h.x, m.Y-h.y)
		}
	}
}

func (a *app) wheel(m tea.Mouse) {
	by := map[tea.MouseButton]int{tea.MouseWheelUp: -3, tea.MouseWheelDown: 3}[m.Button]
	if d := a.dialog(); d != nil {
		d.move(a, by)
		return
	}
	for _, h := range a.hotspots {
		if h.pane != nil && h.contains(m) {
			h.pane.scroll(a, by)
		}
	}
}
