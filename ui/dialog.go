package ui

import (
	"slices"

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
