package editor

import (
	"cmp"
	"slices"
	"strings"
)

// Name is a name that can be completed.
type Name struct {
	Text string
	// Type is shown beside it.
	Type     string
	Required bool
	// Empty is the JSON value that a new member starts with, such as "" or [0].
	Empty string
}

// Menu is the names on offer at the cursor.
type Menu struct {
	Names  []Name
	Chosen int
	// Start is where the name that is being typed begins.
	Start int

	cursor int
	path   []string
}

// Menu returns the names on offer, if any.
func (e *Editor) Menu() Menu {
	if e.menu.cursor != e.Cursor {
		return Menu{}
	}
	return e.menu
}

// Completing reports whether names are on offer.
func (e *Editor) Completing() bool { return len(e.Menu().Names) > 0 }

// Complete offers the names that fit at the cursor, though none has been begun. It
// reports whether there are any.
func (e *Editor) Complete() bool {
	e.suggest(true)
	return e.Completing()
}

// Choose moves through the menu, around its ends.
func (e *Editor) Choose(by int) {
	if n := len(e.Menu().Names); n > 0 {
		e.menu.Chosen = ((e.menu.Chosen+by)%n + n) % n
	}
}

// Dismiss closes the menu.
func (e *Editor) Dismiss() { e.menu = Menu{} }

// unfinishedName is a name that ends at the cursor.
type unfinishedName struct {
	start int
	// path leads to its object, which has the taken names already.
	path, taken []string
	// begun: something was typed for it, if only its quote.
	begun bool
}

func (e *Editor) suggest(asked bool) {
	e.menu = Menu{}
	if e.Names == nil || e.Syntax == Plain || e.HasSelection() {
		return
	}
	find := e.jsonName
	if e.Syntax == Flat {
		find = e.flatName
	}
	name, ok := find()
	if !ok || !name.begun && !asked {
		return
	}
	// What was there before this typing must stay as it is.
	word, kept := e.Text[name.start:e.Cursor], e.Text[name.start:max(name.start, e.anchor(e.typed))]
	names := slices.DeleteFunc(slices.Clone(e.Names(name.path)), func(n Name) bool {
		return rank(n.Text, word) == noMatch || !strings.HasPrefix(n.Text, kept) || slices.Contains(name.taken, n.Text)
	})
	slices.SortStableFunc(names, func(a, b Name) int { return cmp.Compare(rank(a.Text, word), rank(b.Text, word)) })
	e.menu = Menu{Names: names, Start: name.start, cursor: e.Cursor, path: name.path}
}

const noMatch = 4

// rank says how well a name fits a word in any case: whole, by its start, by a part,
// or by scattered letters from its first on.
func rank(name, word string) int {
	name, word = strings.ToLower(name), strings.ToLower(word)
	switch at := strings.Index(name, word); {
	case name == word:
		return 0
	case at >= 0:
		return 1 + min(at, 1)
	case !strings.HasPrefix(name, word[:1]):
		return noMatch
	}
	for _, letter := range word {
		var found bool
		if _, name, found = strings.Cut(name, string(letter)); !found {
			return noMatch
		}
	}
	return 3
}

// Accept completes the chosen name. A new member gets an empty value, with the cursor
// in it, and the commas that it needs.
func (e *Editor) Accept() {
	switch menu := e.Menu(); {
	case len(menu.Names) == 0:
	case e.Syntax == Flat:
		e.acceptFlat(menu.Start, menu.Names[menu.Chosen])
	default:
		e.acceptJSON(menu.Names[menu.Chosen])
	}
}
