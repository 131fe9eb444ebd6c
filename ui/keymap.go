package ui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// scope says when a binding applies.
type scope int

const (
	always scope = iota
	// onPanes: no dialog is open, whether or not a field is being edited.
	onPanes
	browsing
	typing
	inField
	inDialog
	inHistory
	inQuestion
	inPager
)

var scopeTitles = [...]string{
	always: "Everywhere", onPanes: "Everywhere", browsing: "Outside a text field", typing: "In a text field", inField: "In a text field",
	inDialog: "In a dialog", inHistory: "In the history", inQuestion: "In a dialog", inPager: "In a dialog",
}

// binding is one row of the key table. It drives dispatch, the footer, the help,
// the palette and docs/key-reference.md.
type binding struct {
	scope scope
	keys  []string
	// shown stands for the keys in the footer, where short is its label. A
	// binding without short is not in the footer.
	shown, short string
	help         string
	run          func(*app)
	// unless returns why the binding cannot be used now, or "".
	unless func(*app) string
	// basic bindings, such as the arrows, are no commands for the palette.
	basic bool
	// forResponse bindings lead the footer while the response has the focus.
	forResponse bool
}

func (b binding) whyNot(a *app) string {
	if b.unless == nil {
		return ""
	}
	return b.unless(a)
}

func (b binding) do(a *app) {
	if reason := b.whyNot(a); reason != "" {
		a.say(paint.Dim, "%s", reason)
	} else {
		b.run(a)
	}
}

// label returns the keys as people read them.
func (b binding) label() string {
	arrows := map[string]string{"left": "←", "right": "→", "up": "↑", "down": "↓"}
	names := slices.Clone(b.keys)
	for i, name := range names {
		if arrow, ok := arrows[name]; ok {
			names[i] = arrow
		}
	}
	return strings.Join(names, " ")
}

// input returns the text that keys go to, if any.
func (a *app) input() *editor.Editor {
	if d := a.dialog(); d != nil {
		return d.input()
	}
	if a.request.editing != nil {
		return &a.request.editing.text
	}
	return nil
}

func (a *app) activeBindings() []binding {
	scopes := []scope{always}
	switch d := a.dialog(); {
	case a.tooSmall(): // nothing is done unseen
	case d != nil:
		scopes = append(scopes, inDialog, d.scope())
	case a.request.editing != nil:
		scopes = append(scopes, onPanes, inField)
	default:
		scopes = append(scopes, onPanes, browsing)
	}
	if a.input() != nil && !a.tooSmall() {
		scopes = append(scopes, typing)
	}
	return slices.DeleteFunc(slices.Clone(a.bindings), func(b binding) bool { return !slices.Contains(scopes, b.scope) })
}

func (a *app) press(msg tea.KeyPressMsg) {
	name := msg.String()
	for _, b := range a.activeBindings() {
		if slices.Contains(b.keys, name) && (msg.Text == "" || a.input() == nil) {
			b.do(a)
			return
		}
	}
	if msg.Text != "" && a.input() != nil && !a.tooSmall() {
		a.edit(msg.Text == " ", func(e *editor.Editor) { e.Insert(msg.Text) })
	}
}

// edit changes the text that has the keys. A distinct edit is an undo step of its own.
func (a *app) edit(distinct bool, change func(*editor.Editor)) {
	e := a.input()
	old := e.Text
	if change(e); e.Text == old {
		return
	}
	if d := a.dialog(); d != nil {
		d.changed(a)
	} else {
		a.request.commit(a, distinct)
	}
}

// paste never runs a command: it is text for a field, or a request to diagnose.
func (a *app) paste(content string) {
	// Terminals send a pasted newline as CR.
	if !strings.Contains(content, "\n") {
		content = strings.ReplaceAll(content, "\r", "\n")
	}
	switch editing := a.request.editing; {
	case a.tooSmall():
	case a.input() == nil && a.dialog() == nil:
		a.openCaptureText([]byte(content))
	case a.input() == nil:
	case a.dialog() == nil && editing.multiline:
		a.edit(true, func(e *editor.Editor) { e.Insert(content) })
	case a.dialog() == nil && strings.Contains(content, "Signature=") && strings.ContainsAny(content, " ?"):
		a.openCaptureText([]byte(content))
	case len(content) > maxInline:
		a.say(paint.Warn, "That is too long for this field")
	default:
		a.edit(true, func(e *editor.Editor) { e.Insert(strings.TrimRight(content, "\r\n")) })
	}
}
