package ui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/ui/internal/editor"
)

const (
	page = 10
	// toEnd is further than any document is long.
	toEnd = 1 << 30
)

func key(s scope, keys, help string, run func(*app)) binding {
	return binding{scope: s, keys: strings.Fields(keys), help: help, run: run}
}

func basicKey(s scope, keys, help string, run func(*app)) binding {
	b := key(s, keys, help, run)
	b.basic = true
	return b
}

func (b binding) hint(short string) binding {
	b.short = short
	return b
}

func (b binding) as(shown string) binding {
	b.shown = shown
	return b
}

func (b binding) needs(holds func(*app) bool, otherwise string) binding {
	b.unless = func(a *app) string {
		if holds(a) {
			return ""
		}
		return otherwise
	}
	return b
}

// keyTable is the one table of keys. The footer takes its hints in this order.
func keyTable() []binding {
	return slices.Concat(urgentKeys(), mainKeys(), requestKeys(), stepKeys(), responseKeys(), moveKeys(), fieldKeys(), dialogKeys())
}

// urgentKeys apply only now and then, and lead the footer when they do.
func urgentKeys() []binding {
	return []binding{
		key(browsing, "s", "sign a captured or past request correctly, afresh", (*app).signAfresh).hint("fix the signature").
			needs(func(a *app) bool { return a.frozen != nil }, "The draft is signed correctly already"),
		key(browsing, "C", "correct the clock by the skew that the server showed", (*app).correctClock).hint("correct the clock").
			needs(func(a *app) bool { return a.response.skew != 0 }, "No reply has shown a clock skew"),
	}
}

func mainKeys() []binding {
	return []binding{
		key(onPanes, "ctrl+r", "send", (*app).send).hint("send"),
		key(onPanes, "ctrl+y", "copy the signed headers", (*app).copyHeaders).hint("copy headers"),
		basicKey(browsing, "tab", "next pane", func(a *app) { a.cycleFocus(1) }).hint("pane"),
		basicKey(browsing, "shift+tab", "previous pane", func(a *app) { a.cycleFocus(-1) }),
		key(browsing, "right", "next step", func(a *app) { a.steps.turn(a, 1) }).hint("step").as("←/→"),
		key(browsing, "left", "previous step", func(a *app) { a.steps.turn(a, -1) }),
		basicKey(inField, "esc", "leave the field", (*app).escape).hint("done"),
		key(onPanes, "ctrl+o", "find an action", (*app).openActions).hint("actions"),
		key(browsing, "h", "history", (*app).openHistory).hint("history"),
		key(browsing, "y", "copy menu", (*app).openCopyMenu).hint("copy menu"),
		basicKey(browsing, ":", "command palette", (*app).openPalette).hint("commands"),
		key(browsing, "?", "help", (*app).openHelp).hint("help"),
		basicKey(onPanes, "f1", "help", (*app).openHelp).hint("help"),
		basicKey(browsing, "esc", "cancel the call, or end a zoom, filter or search", (*app).escape),
		key(browsing, "z", "zoom the pane", func(a *app) { a.zoomed = !a.zoomed }).hint("zoom"),
		key(browsing, "q", "quit", quit),
		basicKey(always, "ctrl+c", "quit", quit),
	}
}

func quit(a *app) { a.start(tea.Quit) }

func requestKeys() []binding {
	return []binding{
		key(browsing, "]", "next tab of the request", func(a *app) { a.request.turn(a, 1) }).hint("tab").as("[ ]"),
		key(browsing, "[", "previous tab of the request", func(a *app) { a.request.turn(a, -1) }),
		key(browsing, "e", "edit the body in $EDITOR", (*app).openEditor),
		key(browsing, "b", "load the body from a file", (*app).askBodyFile),
		key(browsing, "F", "format the JSON body", func(a *app) { a.formatBody(true) }),
		key(browsing, "M", "minify the JSON body", func(a *app) { a.formatBody(false) }),
		key(onPanes, "ctrl+n", "go to the next empty value in the body", func(a *app) { a.request.nextBlank(a) }),
		key(onPanes, "ctrl+z", "undo", func(a *app) { a.travel(&a.undo, &a.redo) }),
		key(onPanes, "ctrl+g", "redo", func(a *app) { a.travel(&a.redo, &a.undo) }),
		key(browsing, "S", "choose the scheme", (*app).chooseScheme),
		key(browsing, "m", "choose the method", (*app).chooseMethod),
		key(browsing, "R", "choose the region", (*app).chooseRegion),
		key(browsing, "p", "choose the profile", (*app).chooseProfile),
		key(browsing, "K", "type in keys for this run", (*app).askKeys),
		key(browsing, "o", "open and diagnose a captured request; pasting one does too", (*app).askCaptureFile),
		key(browsing, "a", "list the requests that reached the gateway", (*app).openArrivals).
			needs(func(a *app) bool { return a.Gateway != nil }, "No gateway is running; start with tcsig --listen 127.0.0.1:8787"),
	}
}

func stepKeys() []binding {
	return []binding{
		key(browsing, "t", "pin or release the clock and the Nonce", (*app).togglePin),
		key(browsing, "r", "reveal or mask derived keys and tokens", (*app).toggleReveal),
		key(browsing, "x", "show the step's bytes in hex", func(a *app) { a.steps.hex, a.steps.top = !a.steps.hex, 0 }),
		key(browsing, "c", "copy the step, or in the response the selected value", (*app).copySelection),
	}
}

func responseKeys() []binding {
	keys := []binding{
		key(browsing, "/", "search the response", func(a *app) { a.response.askSearch(a) }).hint("search"),
		key(browsing, "n", "next match", func(a *app) { a.response.nextMatch(a, true) }),
		key(browsing, "N", "previous match", func(a *app) { a.response.nextMatch(a, false) }),
		key(browsing, "f", "filter the response with JMESPath", func(a *app) { a.response.askFilter(a) }).hint("filter"),
		key(browsing, "v", "view the response formatted, raw, or its headers", func(a *app) { a.response.nextView(a) }).hint("view"),
		key(browsing, "-", "fold the members at the cursor, or unfold all", func(a *app) { a.response.viewer.FoldAll() }),
		key(browsing, "w", "save the response to a file", (*app).askSaveResponse),
	}
	for i, b := range keys {
		keys[i] = b.needs(func(a *app) bool { return a.response.viewer != nil && a.response.result.Response != nil }, "There is no response yet; ctrl+r sends")
		keys[i].forResponse = true
	}
	return keys
}

func moveKeys() []binding {
	move := func(keys, help string, by int) binding {
		return basicKey(browsing, keys, help, func(a *app) { a.focus.move(a, by) })
	}
	return []binding{
		basicKey(browsing, "enter", "edit a field, insert a parameter, or fold a value", func(a *app) { a.focus.enter(a) }),
		basicKey(browsing, "space", "sign a header, open a parameter, or fold a value", func(a *app) { a.focus.space(a) }),
		move("up k", "up", -1), move("down j", "down", 1), move("pgup", "a page up", -page), move("pgdown", "a page down", page),
		move("home g", "to the top", -toEnd), move("end G", "to the bottom", toEnd),
	}
}

func fieldKeys() []binding {
	text := func(keys, help string, change func(*editor.Editor)) binding {
		return basicKey(typing, keys, help, func(a *app) { a.edit(false, change) })
	}
	return []binding{
		basicKey(inField, "tab", "next field, or in the body the next empty value", func(a *app) { a.request.nextField(a, 1) }).hint("next"),
		basicKey(inField, "shift+tab", "previous field", func(a *app) { a.request.nextField(a, -1) }),
		basicKey(inField, "enter", "leave the field, or in the body start a line", func(a *app) { a.request.enter(a) }),
		basicKey(inField, "up", "up", func(a *app) { a.request.move(a, -1) }),
		basicKey(inField, "down", "down", func(a *app) { a.request.move(a, 1) }),
		basicKey(inField, "pgup", "a page up", func(a *app) { a.request.move(a, -page) }),
		basicKey(inField, "pgdown", "a page down", func(a *app) { a.request.move(a, page) }),
		text("left", "back a character", (*editor.Editor).Left),
		text("right", "on a character", (*editor.Editor).Right),
		text("alt+left alt+b", "back a word", (*editor.Editor).WordLeft),
		text("alt+right alt+f", "on a word", (*editor.Editor).WordRight),
		text("home ctrl+a", "to the start of the line", (*editor.Editor).Home),
		text("end ctrl+e", "to the end of the line", (*editor.Editor).End),
		text("backspace ctrl+h", "delete back", (*editor.Editor).Backspace),
		text("delete", "delete", (*editor.Editor).Delete),
		text("ctrl+w", "delete back a word", (*editor.Editor).DeleteWord),
		text("ctrl+u", "delete to the start of the line", (*editor.Editor).DeleteToStart),
		text("ctrl+k", "delete to the end of the line", (*editor.Editor).DeleteToEnd),
	}
}

func dialogKeys() []binding {
	move := func(keys, help string, by int) binding {
		return basicKey(inDialog, keys, help, func(a *app) { a.dialog().move(a, by) })
	}
	return []binding{
		basicKey(inQuestion, "y Y", "answer yes", func(a *app) { a.dialog().(*question).agree(a) }).hint("yes"),
		basicKey(inQuestion, "n N", "answer no", (*app).escape).hint("no"),
		basicKey(inDialog, "enter", "choose or accept", func(a *app) { a.dialog().accept(a) }).hint("choose").
			needs(func(a *app) bool { return a.input() != nil }, "Use the keys below"),
		basicKey(inHistory, "ctrl+r", "replay the call with a fresh signature", inHistoryDialog((*historyDialog).replay)).hint("replay"),
		basicKey(inHistory, "ctrl+f", "name the call as a favourite", inHistoryDialog((*historyDialog).askName)).hint("name"),
		basicKey(inHistory, "ctrl+d", "mark the call, then compare it with another", inHistoryDialog((*historyDialog).diff)).hint("diff"),
		basicKey(inHistory, "ctrl+x", "delete the call", inHistoryDialog((*historyDialog).remove)).hint("delete"),
		basicKey(inDialog, "esc", "close", (*app).escape).hint("close"),
		basicKey(inPager, "q ? f1", "close the help or a diff", (*app).escape),
		move("down tab ctrl+n", "down", 1).hint("move").as("↑/↓").needs(func(a *app) bool { return a.dialog().scope() != inQuestion }, "Answer with y or n"),
		move("up shift+tab ctrl+p", "up", -1), move("pgdown", "a page down", page), move("pgup", "a page up", -page),
	}
}
