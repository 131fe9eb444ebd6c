package ui

import (
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

type tab int

const (
	bodyTab tab = iota
	paramsTab
	headersTab
	optionsTab
	tabCount
)

// The pane's rows are the top fields, the strip of tabs, and the tab's own rows.
const (
	stripRow    = 4
	firstTabRow = stripRow + 1
)

// field is a row of the request pane.
type field struct {
	// name is what the status bar calls it; label is what stands before it.
	name               string
	label              paint.Line
	value, placeholder string
	// shown, if set, is drawn in place of the value while it is not being edited.
	shown paint.Line
	note  paint.Line
	// get and set make it a text field. set returns why it cannot take a text.
	get func(work) string
	set func(*work, string) error
	// open is enter on a field that is not text; toggle is space.
	open, toggle func()
	multiline    bool
}

// editing is a field that has the keys.
type editing struct {
	field
	text editor.Editor
	// touched and typed say that the highlight and the undo step have begun.
	touched, typed bool
	// refused is why the work does not have the text as it stands.
	refused error
}

type requestPane struct {
	tab      tab
	selected int
	editing  *editing
	// top and bodyTop are how far the tab's rows and the body are scrolled.
	top, bodyTop int
	expanded     map[string]bool
}

func (r *requestPane) fields(a *app) []field {
	fields := append(topFields(a), field{open: func() { r.turn(a, 1) }, toggle: func() { r.turn(a, 1) }})
	switch r.tab {
	case bodyTab:
		fields = append(fields, bodyField(a))
	case paramsTab:
		fields = append(fields, r.paramFields(a)...)
	case headersTab:
		fields = append(fields, r.headerFields(a)...)
	default:
		fields = append(fields, optionFields(a)...)
	}
	r.selected = min(r.selected, len(fields)-1)
	return fields
}

func (r *requestPane) show(a *app, t tab, row int) {
	a.setFocus(r)
	r.stopEditing(a)
	if r.selected = row; t != r.tab {
		r.tab, r.top = t, 0
	}
}

func (r *requestPane) turn(a *app, by int) {
	row := firstTabRow
	if r.selected == stripRow {
		row = stripRow
	}
	r.show(a, (r.tab+tab(by)+tabCount)%tabCount, row)
}

func (r *requestPane) move(a *app, by int) {
	if r.editing == nil {
		r.selected = max(0, min(r.selected+by, len(r.fields(a))-1))
	} else if r.editing.multiline {
		r.editing.text.MoveRows(by)
	} else {
		r.stopEditing(a)
		r.move(a, by)
	}
}

func (r *requestPane) scroll(a *app, by int) {
	if r.tab == bodyTab && !r.isEditingBody() {
		r.bodyTop += by
	} else {
		r.move(a, by)
	}
}

func (r *requestPane) enter(a *app) {
	switch f := r.fields(a)[r.selected]; {
	case r.isEditingBody():
		a.edit(true, (*editor.Editor).Newline)
	case r.editing != nil:
		r.stopEditing(a)
	case f.set != nil:
		r.editing = &editing{field: f, text: editor.New(f.get(a.work))}
		if f.multiline {
			r.editing.text.Cursor = 0
		}
	case f.open != nil:
		f.open()
	}
}

func (r *requestPane) space(a *app) {
	if f := r.fields(a)[r.selected]; f.toggle != nil {
		f.toggle()
	}
}

// nextField goes on editing in the next text field, or leaves for the next pane.
func (r *requestPane) nextField(a *app, by int) {
	if e := r.editing; e.multiline && by > 0 && blankAfter(e.text.Text, e.text.Cursor, hasLines(a.work.draft)) > e.text.Cursor {
		r.nextBlank(a)
		return
	}
	r.stopEditing(a)
	fields := r.fields(a)
	for i := r.selected + by; i >= 0 && i < len(fields); i += by {
		if fields[i].set != nil {
			r.selected = i
			r.enter(a)
			return
		}
	}
	a.cycleFocus(by)
}

// commit carries the text being edited into the work, which signs again.
func (r *requestPane) commit(a *app, distinct bool) {
	e, trial := r.editing, a.work
	if e.refused = e.set(&trial, e.text.Text); e.refused != nil {
		a.say(paint.Warn, "%s", explain(e.refused))
		return
	}
	a.apply(e.name, func(w *work) { *w = trial }, !e.touched, distinct || !e.typed)
	if e.touched, e.typed = true, !distinct; e.multiline && !isInline(e.text.Text) {
		r.editing = nil
	}
}

// reload shows the work's text in the field being edited, after undo or redo.
func (r *requestPane) reload(a *app) {
	e := r.editing
	if e == nil {
		return
	}
	f := r.fields(a)[r.selected]
	if f.set == nil || f.name != e.name {
		r.editing = nil
		return
	}
	restored := f.get(a.work)
	_, suffix := text.Differ(e.text.Text, restored)
	r.editing = &editing{field: f, text: editor.Editor{Text: restored, Cursor: len(restored) - suffix, Width: e.text.Width}}
}

func (r *requestPane) stopEditing(a *app) {
	if r.editing == nil {
		return
	}
	if e := r.editing; e.refused != nil {
		a.say(paint.Warn, "%s was not changed: %s", e.name, explain(e.refused))
	}
	r.editing = nil
	if isBlank := func(h model.Header) bool { return strings.TrimSpace(h.Name+h.Value) == "" }; slices.ContainsFunc(a.work.draft.Headers, isBlank) {
		a.apply("", func(w *work) { w.draft.Headers = slices.DeleteFunc(slices.Clone(w.draft.Headers), isBlank) }, false, false)
	}
}
