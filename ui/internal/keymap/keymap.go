// Package keymap has the record of a key. The records drive dispatch, the footer,
// the help, the palette and docs/key-reference.md.
package keymap

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"

	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

const (
	// Page is how many rows the page keys move.
	Page = 10
	// ToEnd is further than any document is long.
	ToEnd = 1 << 30
)

// Scope says when a binding applies.
type Scope int

// The scopes. A dialog's own keys apply while it is on top; their scope only gives them a heading.
const (
	Always Scope = iota
	// OnPanes: no dialog is open, whether or not a field is being edited.
	OnPanes
	Browsing
	// InResponse is Browsing while the response has the focus. It goes before Browsing.
	InResponse
	InField
	InDialog
	InActions
	InHistory
)

var titles = [...]string{
	Always: "Everywhere", OnPanes: "Everywhere", Browsing: "Outside a text field", InResponse: "In the response",
	InField: "In a text field", InDialog: "In a dialog", InActions: "In the action picker", InHistory: "In the history",
}

// Binding is one row of the key table. Its Help is its hint in the footer, if it has one.
type Binding struct {
	key.Binding
	Scope Scope
	About string
	// IsBasic bindings, such as the arrows, are no commands for the palette.
	IsBasic bool
	// ForResponse bindings lead the footer while the response has the focus.
	ForResponse bool

	run    func() event.Msg
	unless func() string
}

// New returns a command. Its keys are separated by spaces.
func New(scope Scope, keys, about string, run func() event.Msg) Binding {
	return Binding{Binding: key.NewBinding(key.WithKeys(strings.Fields(keys)...)), Scope: scope, About: about, run: run}
}

// Basic returns a binding that the palette leaves out.
func Basic(scope Scope, keys, about string, run func() event.Msg) Binding {
	b := New(scope, keys, about, run)
	b.IsBasic = true
	return b
}

// Returns makes a handler of a message.
func Returns(msg event.Msg) func() event.Msg { return func() event.Msg { return msg } }

// Does makes a handler of a function that has nothing to say.
func Does(do func()) func() event.Msg {
	return func() event.Msg {
		do()
		return nil
	}
}

// Hint puts the binding in the footer. A narrow one shows only the first word.
func (b Binding) Hint(short string) Binding {
	b.SetHelp(b.Keys()[0], short)
	return b
}

// As sets what stands for the keys in the footer.
func (b Binding) As(shown string) Binding {
	b.SetHelp(shown, b.Help().Desc)
	return b
}

// Needs adds a condition, and what to say when it does not hold.
func (b Binding) Needs(holds func() bool, otherwise string) Binding {
	earlier := b
	b.unless = func() string {
		if reason := earlier.WhyNot(); reason != "" || holds() {
			return reason
		}
		return otherwise
	}
	return b
}

// WhyNot returns why the binding cannot be used now, or "".
func (b Binding) WhyNot() string {
	if b.unless == nil {
		return ""
	}
	return b.unless()
}

// Do runs the binding, or says why it cannot.
func (b Binding) Do() event.Msg {
	if reason := b.WhyNot(); reason != "" {
		return event.Notice{Text: reason, Style: paint.Dim}
	}
	return b.run()
}

// Label returns the keys as people read them.
func (b Binding) Label() string {
	arrows := map[string]string{"left": "←", "right": "→", "up": "↑", "down": "↓"}
	names := slices.Clone(b.Keys())
	for i, name := range names {
		if arrow, ok := arrows[name]; ok {
			names[i] = arrow
		}
	}
	return strings.Join(names, " ")
}

// Group is the bindings under one heading.
type Group struct {
	Title    string
	Bindings []Binding
}

// Groups sorts bindings under headings, for the help and the docs.
func Groups(bindings []Binding) (groups []Group) {
	for _, title := range slices.Compact(slices.Clone(titles[:])) {
		if under := slices.DeleteFunc(slices.Clone(bindings), func(b Binding) bool { return titles[b.Scope] != title }); len(under) > 0 {
			groups = append(groups, Group{title, under})
		}
	}
	return groups
}
