package ui

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// maxInline is the largest text that is edited in the pane.
const maxInline = 64 << 10

func isInline[T string | []byte](body T) bool {
	return len(body) <= maxInline && !strings.Contains(string(body), "\x00")
}

// hasLines reports whether the body tab holds Name=value lines.
func hasLines(d model.Draft) bool { return len(d.Body) == 0 && params.InQuery(d) }

func bodyText(d model.Draft) []byte {
	if hasLines(d) {
		return params.Lines(d.Params)
	}
	return d.Body
}

func (w *work) setBodyText(text []byte) {
	if w.bodyFile = ""; hasLines(w.draft) {
		w.draft.Params = params.ParseLines(text)
	} else {
		w.draft.Body = text
	}
}

func bodyField(a *app) field {
	if !isInline(bodyText(a.work.draft)) {
		return field{open: a.openEditor}
	}
	return field{
		name: "The body", multiline: true,
		get: func(w work) string { return string(bodyText(w.draft)) },
		set: func(w *work, text string) error {
			w.setBodyText([]byte(text))
			return nil
		},
	}
}

func (r *requestPane) isEditingBody() bool { return r.editing != nil && r.editing.multiline }

func (r *requestPane) drawBody(a *app, area rect) []paint.Line {
	marker := paint.Spaces(1)
	if r.tab == bodyTab {
		marker = r.marker(a, firstTabRow)
	}
	body := bodyText(a.work.draft)
	if !isInline(body) {
		return paint.Indent(marker, summary(a, body, area.width-1))
	}
	e := &editor.Editor{Text: string(body)}
	if r.isEditingBody() {
		e = &r.editing.text
	}
	shown := a.conceal(e.Text)
	styles, flagged := bodyStyles(a, shown)
	digits := len(strconv.Itoa(strings.Count(e.Text, "\n") + 1))
	gutter := digits + 2
	rows, y, x := e.Rows(area.width - gutter - 1) // one cell is left for the cursor
	if !r.isEditingBody() {
		y = -1
	}
	var lines []paint.Line
	for _, row := range paint.Window(rows, &r.bodyTop, y, area.height) {
		number := paint.Spaces(digits + 1)
		if row.Number > 0 {
			number = paint.Text(fmt.Sprintf("%*d ", digits, row.Number), paint.Border)
		}
		for _, offset := range flagged {
			if offset >= row.Start && offset <= row.End {
				number = paint.Text(fmt.Sprintf("%*s ", digits, "!"), paint.Bad)
			}
		}
		lines = append(lines, paint.Join(marker, number, paint.Styled(shown, row.Start, row.End, func(at int) paint.Style { return styles[at] })))
		marker = paint.Spaces(1)
	}
	if e.Text == "" && len(lines) > 0 {
		lines[0] = lines[0].Add(either(hasLines(a.work.draft), "Name=value, one a line", "empty"), paint.Border)
	}
	if y >= 0 && area.height > 0 {
		a.placeCursor(area.x+gutter+x, area.y+y-r.bodyTop)
	}
	top := r.bodyTop
	a.onClick(area, func(x, y int) {
		if !r.isEditingBody() {
			r.editBodyAt(a, 0)
		}
		if r.isEditingBody() && r.editing.text.Text == e.Text {
			r.editing.text.Place(rows, min(top+y, len(rows)-1), max(x-gutter, 0))
		}
	})
	return lines
}

// bodyStyles colours the text, and marks and returns the places that have issues.
func bodyStyles(a *app, body string) (styles []paint.Style, flagged []int) {
	flat := hasLines(a.work.draft)
	switch media := a.resolved.Headers.MediaType(); {
	case flat:
		styles = editor.ColourFlat(body)
	case media == "" || strings.Contains(media, "json"):
		styles = editor.ColourJSON(body)
	default:
		return make([]paint.Style, len(body)), nil
	}
	for _, issue := range a.issues {
		at := min(issue.Offset, len(body))
		if flat {
			at = strings.Index("\n"+body, "\n"+issue.Path)
		}
		if at < 0 {
			continue
		}
		flagged = append(flagged, at)
		for i, was := at, paint.Key; i < len(body) && (i == at || styles[i] == was); i++ {
			styles[i] = paint.Bad
		}
	}
	return styles, flagged
}

func summary(a *app, body []byte, width int) []paint.Line {
	kind := "too large to edit here"
	if len(body) <= maxInline {
		kind = "binary"
	}
	head := paint.Text(cmp.Or(a.work.bodyFile, "body"), paint.Key).Add(" · "+text.Size(len(body)), paint.Plain)
	rows := append([]paint.Line{head}, paint.Wrap(kind+"; e opens $EDITOR, b loads a file", width, paint.Dim)...)
	return append(rows, paint.Text(a.conceal(string(body[:min(len(body), 4*width)])), paint.Border))
}

// bodyNote gives the cursor's place, or the body's size.
func (r *requestPane) bodyNote(a *app) paint.Line {
	if r.isEditingBody() {
		line, column := text.Position([]byte(r.editing.text.Text), r.editing.text.Cursor)
		return paint.Text(fmt.Sprintf("line %d, column %d", line, column), paint.Dim)
	}
	if r.tab != bodyTab || hasLines(a.work.draft) {
		return nil
	}
	return paint.Text(text.Size(len(a.work.draft.Body)), paint.Dim)
}

func (r *requestPane) editBodyAt(a *app, offset int) {
	if r.show(a, bodyTab, firstTabRow); isInline(bodyText(a.work.draft)) {
		r.enter(a)
		r.editing.text.Cursor = min(offset, len(r.editing.text.Text))
	}
}

// nextBlank goes to the next "" or, in flat parameters, the next bare Name=.
func (r *requestPane) nextBlank(a *app) {
	body, from := string(bodyText(a.work.draft)), 0
	if r.isEditingBody() {
		body, from = r.editing.text.Text, r.editing.text.Cursor
	}
	if at := blankAfter(body, from, hasLines(a.work.draft)); at >= 0 {
		r.editBodyAt(a, at)
	} else {
		a.say(paint.Dim, "No empty value is left")
	}
}

func blankAfter(body string, from int, flat bool) int {
	blank := either(flat, "=\n", `""`)
	for _, start := range [...]int{from, 0} {
		if i := strings.Index(body[start:]+"\n", blank); i >= 0 {
			return start + i + 1
		}
	}
	return -1
}

func (a *app) formatBody(indent bool) {
	body := a.work.draft.Body
	if err := jsontree.Check(body); err != nil {
		a.fail(fmt.Errorf("only a JSON body can be formatted: %w", err))
		return
	}
	layout := either(indent, jsontree.Pretty, jsontree.Compact)
	a.change("The body", func(w *work) { w.draft.Body = layout.Format(nil, body, nil) })
}
