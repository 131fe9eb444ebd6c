package ui

import (
	"fmt"

	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/ui/internal/paint"
)

const (
	minWidth, minHeight = 80, 24
	maxStatusRows       = 3
)

type rect struct{ x, y, width, height int }

// inner returns the area inside a box.
func (r rect) inner() rect {
	return rect{r.x + paint.Padding, r.y + 1, r.width - 2*paint.Padding, r.height - 2}
}

func (r rect) row(n int) rect { return rect{r.x, r.y + n, r.width, 1} }

func (a *app) tooSmall() bool { return a.width < minWidth || a.height < minHeight }

func (a *app) placeCursor(x, y int) {
	a.cursor = tea.NewCursor(min(x, a.width-1), y)
	a.cursor.Shape = tea.CursorBar
}

func (a *app) frame() []paint.Line {
	if a.tooSmall() {
		message := fmt.Sprintf("The window is too small: %d×%d.\ntcsig needs at least %d×%d.\nctrl+c quits.", a.width, a.height, minWidth, minHeight)
		rows := paint.Wrap(message, a.width, paint.Warn)
		return rows[:max(0, min(len(rows), a.height))]
	}
	status := a.statusRows()
	body := rect{0, 1, a.width, a.height - 2 - len(status)}
	lines := append(make([]paint.Line, 0, a.height), a.header())
	if a.zoomed {
		lines = append(lines, a.drawPane(a.focus, body)...)
	} else {
		top, left := a.topHeight(), a.width/2
		if a.width < 180 { // the steps need the room more
			left = a.width * 9 / 20
		}
		request, steps := a.drawPane(&a.request, rect{0, 1, left, top}), a.drawPane(&a.steps, rect{left, 1, a.width - left, top})
		for i := range request {
			lines = append(lines, paint.Join(request[i], steps[i]))
		}
		lines = append(lines, a.drawPane(&a.response, rect{0, 1 + top, a.width, body.height - top})...)
	}
	lines = append(lines, status...)
	if d := a.dialog(); d != nil {
		a.cursor, a.hotspots = nil, a.hotspots[:0]
		d.draw(a, lines)
	}
	return append(lines, a.footer())
}

// topHeight gives the pane in use more room where there is little. It does not
// depend on the status bar, so that the upper panes hold still.
func (a *app) topHeight() int {
	room := a.height - 3
	switch {
	case a.focus == &a.response:
		return max(8, room*2/5)
	case a.response.isEmpty(a):
		return max(16, min(room/2+1, 30))
	}
	return max(14, min(room/2+1, 30))
}

func (a *app) drawPane(p pane, area rect) []paint.Line {
	a.hotspots = append(a.hotspots, hotspot{rect: area, pane: p})
	box := p.view(a, area.inner())
	box.Focused = p == a.focus
	return box.Draw(area.width, area.height)
}
