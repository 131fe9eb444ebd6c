package ui

import (
	"fmt"

	"github.com/tcsig/tcsig/ui/internal/bars"
	"github.com/tcsig/tcsig/ui/internal/dialog"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/screen"
)

func (a *app) draw() []paint.Line {
	width, height := a.frame.Width, a.frame.Height
	if a.frame.TooSmall() {
		message := fmt.Sprintf("The window is too small: %d×%d.\ntcsig needs at least %d×%d.\nctrl+c quits.", width, height, screen.MinWidth, screen.MinHeight)
		rows := paint.Wrap(message, width, paint.Warn)
		return rows[:max(0, min(len(rows), height))]
	}
	status := a.statusRows()
	lines := append(make([]paint.Line, 0, height), bars.Header(a.work, width))
	lines = append(lines, a.drawPanes(screen.Rect{Y: len(lines), Width: width, Height: height - len(lines) - len(status) - 1})...)
	lines = append(lines, status...)
	if d := a.dialog(); d != nil {
		if bar, ok := d.(*dialog.Bar); ok {
			bar.Status = a.status
		}
		a.frame.Clear()
		a.frame.OnWheel(screen.Rect{Width: width, Height: height}, d.Move)
		d.Draw(&a.frame, lines)
	}
	return append(lines, bars.Footer(a.activeKeys(), a.focus == event.ResponsePane, width))
}

func (a *app) drawPanes(area screen.Rect) (lines []paint.Line) {
	if a.zoomed {
		return a.drawPane(a.focus, area)
	}
	top, left := area, area.Width/2
	if top.Height = a.topHeight(); area.Width < 180 { // the steps need the room more
		left = area.Width * 9 / 20
	}
	lines = a.drawPane(event.RequestPane, top.Columns(0, left))
	for i, right := range a.drawPane(event.StepsPane, top.Columns(left, area.Width-left)) {
		lines[i] = paint.Join(lines[i], right)
	}
	return append(lines, a.drawPane(event.ResponsePane, area.Below(top.Height))...)
}

// topHeight gives the pane in use more room where there is little. It does not
// depend on the status bar, so that the upper panes hold still.
func (a *app) topHeight() int {
	room := a.frame.Height - 3
	switch {
	case a.focus == event.ResponsePane:
		return max(8, room*2/5)
	case a.response.IsEmpty():
		return max(16, min(room/2+1, 30))
	}
	return max(14, min(room/2+1, 30))
}

func (a *app) drawPane(which event.Focus, area screen.Rect) []paint.Line {
	a.frame.OnClick(area, func(int, int) event.Msg { return which })
	a.frame.OnWheel(area, a.pane(which).Scroll)
	box := a.pane(which).View(&a.frame, area.Inner(), which == a.focus)
	box.Focused = which == a.focus
	return box.Draw(area.Width, area.Height)
}

func (a *app) statusRows() []paint.Line {
	if covered := a.dialog() != nil; covered || a.status.Text != "" {
		return bars.Status(&a.frame, a.status, covered)
	}
	n, ok := bars.Standing(a.work, !a.zoomed && a.focus != event.ResponsePane)
	switch c := a.config; {
	case ok:
	case c.Demo:
		n = event.Say(paint.Dim, "Demo: example keys; calls go to the local gateway at %s", c.Gateway.Addr)
	case c.Gateway != nil:
		n = event.Say(paint.Dim, "Listening on %s; a lists the requests that arrive", c.Gateway.URL())
	default:
		n = event.Notice{}
	}
	return bars.Status(&a.frame, n, false)
}
