package request

import (
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/keymap"
)

// Keys are the pane's commands, and the keys of a text field.
func (p *Pane) Keys() []keymap.Binding {
	const browsing, onPanes = keymap.Browsing, keymap.OnPanes
	return append([]keymap.Binding{
		keymap.New(browsing, "]", "next tab of the request", func() event.Msg { return p.turn(1) }).Hint("tab").As("[ ]"),
		keymap.New(browsing, "[", "previous tab of the request", func() event.Msg { return p.turn(-1) }),
		keymap.New(browsing, "e", "edit the body in $EDITOR", keymap.Returns(event.EditBody)),
		keymap.New(browsing, "b", "load the body from a file", keymap.Returns(event.LoadBody)),
		keymap.New(browsing, "F", "format the JSON body", func() event.Msg { return p.formatBody(true) }),
		keymap.New(browsing, "M", "minify the JSON body", func() event.Msg { return p.formatBody(false) }),
		keymap.New(onPanes, "ctrl+n", "go to the next empty value in the body", p.nextBlank),
		keymap.New(onPanes, "ctrl+z", "undo", func() event.Msg { return p.travel(p.w.Undo) }),
		keymap.New(onPanes, "ctrl+g", "redo", func() event.Msg { return p.travel(p.w.Redo) }),
		keymap.New(browsing, "S", "choose the scheme", p.chooseScheme),
		keymap.New(browsing, "m", "choose the method", p.chooseMethod),
		keymap.New(browsing, "R", "choose the region", p.chooseRegion),
	}, p.fieldKeys()...)
}

func (p *Pane) fieldKeys() []keymap.Binding {
	move := func(keys, about string, by int) keymap.Binding {
		return keymap.Basic(keymap.InField, keys, about, func() event.Msg { return p.Move(by) })
	}
	edit := func(keys, about string, change func(*editor.Editor)) keymap.Binding {
		return keymap.Basic(keymap.InField, keys, about, func() event.Msg { return p.edit(false, change) })
	}
	return []keymap.Binding{
		keymap.Basic(keymap.InField, "tab", "next field, or in the body the next empty value", func() event.Msg { return p.nextField(1) }).Hint("next"),
		keymap.Basic(keymap.InField, "shift+tab", "previous field", func() event.Msg { return p.nextField(-1) }),
		keymap.Basic(keymap.InField, "enter", "leave the field, or in the body start a line", p.Enter),
		move("up", "up", -1), move("down", "down", 1), move("pgup", "a page up", -keymap.Page), move("pgdown", "a page down", keymap.Page),
		edit("left", "back a character", (*editor.Editor).Left),
		edit("right", "on a character", (*editor.Editor).Right),
		edit("alt+left alt+b", "back a word", (*editor.Editor).WordLeft),
		edit("alt+right alt+f", "on a word", (*editor.Editor).WordRight),
		edit("home ctrl+a", "to the start of the line", (*editor.Editor).Home),
		edit("end ctrl+e", "to the end of the line", (*editor.Editor).End),
		edit("backspace ctrl+h", "delete back", (*editor.Editor).Backspace),
		edit("delete", "delete", (*editor.Editor).Delete),
		edit("ctrl+w", "delete back a word", (*editor.Editor).DeleteWord),
		edit("ctrl+u", "delete to the start of the line", (*editor.Editor).DeleteToStart),
		edit("ctrl+k", "delete to the end of the line", (*editor.Editor).DeleteToEnd),
	}
}
