package ui

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/tcsig/tcsig/history"
	"github.com/tcsig/tcsig/internal/match"
	"github.com/tcsig/tcsig/internal/recall"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/signing"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// firstCalls are listed at once; a longer history follows in the background.
const firstCalls = 200

type historyDialog struct {
	picker
	app   *app
	store *history.Store
	calls []history.Summary
	// marked is the first of two calls to compare.
	marked string

	previewID, previewText string
	loadingPreview         bool
	// generation tells the latest listing from those that it overtook.
	generation int
}

func (h *historyDialog) scope() scope { return inHistory }

func inHistoryDialog(do func(*historyDialog, history.Summary)) func(*app) {
	return func(a *app) {
		if h, ok := a.dialog().(*historyDialog); ok {
			if item, ok := h.current(); ok {
				do(h, h.calls[item])
			}
		}
	}
}

func (a *app) openHistory() {
	if a.Session.History == nil {
		a.say(paint.Dim, "The history is off for this run")
		return
	}
	h := &historyDialog{app: a, store: a.Session.History}
	h.picker = picker{
		title: "History", placeholder: "search by action, region, outcome or name", empty: "no calls yet; ctrl+r sends one",
		row: h.drawRow, preview: h.drawCall, onSelect: h.loadPreview,
		choose: func(item int) { h.withEntry(h.calls[item].ID, a.openEntry) },
	}
	h.reload()
	a.open(h)
}

// listCalls returns favourites first, then the rest, each newest first.
func listCalls(store *history.Store, limit int) ([]history.Summary, *match.Index, error) {
	listing, err := store.List(limit, nil)
	slices.SortStableFunc(listing.Calls, func(x, y history.Summary) int { return min(len(y.Name), 1) - min(len(x.Name), 1) })
	texts := make([]string, len(listing.Calls))
	for i, s := range listing.Calls {
		texts[i] = recall.SearchText(s)
	}
	return listing.Calls, match.NewOrderedIndex(texts), err
}

func (h *historyDialog) reload() {
	h.generation++
	generation := h.generation
	show := func(calls []history.Summary, index *match.Index, err error) {
		if err != nil {
			h.app.fail(err)
		}
		selectedID := ""
		if item, ok := h.current(); ok {
			selectedID = h.calls[item].ID
		}
		h.calls = calls
		h.setIndex(index, len(calls))
		if at := slices.IndexFunc(h.hits, func(item int) bool { return calls[item].ID == selectedID }); at >= 0 {
			h.move(h.app, at-h.selected)
		}
	}
	if show(listCalls(h.store, firstCalls)); len(h.calls) == firstCalls {
		h.app.background(func() finished {
			calls, index, err := listCalls(h.store, 0)
			return func() {
				if generation == h.generation {
					show(calls, index, err)
				}
			}
		})
	}
}

func (h *historyDialog) drawRow(item, width int) paint.Line {
	s := h.calls[item]
	line := paint.Text(s.Time.In(h.app.now().Location()).Format(time.Stamp)+"  ", paint.Dim)
	if s.ID == h.marked {
		line = line.Add("[diff] ", paint.Accent)
	}
	if s.Name != "" {
		line = line.Add("★ "+s.Name+"  ", paint.Warn)
	}
	line = line.Add(s.Title(), paint.Plain).Add("  "+s.Region, paint.Dim)
	return paint.Spread(line, verdictLine(s.Outcome == history.OK, strings.TrimPrefix(s.Verdict(), "AuthFailure.")).Clip(width/3), width)
}

// loadPreview reads one call at a time, and catches up with the selection after.
func (h *historyDialog) loadPreview() {
	item, ok := h.current()
	if !ok || h.loadingPreview || h.calls[item].ID == h.previewID {
		return
	}
	id := h.calls[item].ID
	h.loadingPreview = true
	h.app.background(func() finished {
		entry, err := h.store.Get(id)
		preview := previewOf(entry)
		if err != nil {
			preview = explain(err)
		}
		return func() {
			h.previewID, h.previewText, h.loadingPreview = id, preview, false
			h.loadPreview()
		}
	})
}

func previewOf(e history.Entry) string {
	sent := string(bodyText(e.Draft)[:min(len(bodyText(e.Draft)), 2000)])
	if e.Response != nil {
		e.Response.Headers = nil
	}
	lines := strings.Split(sent, "\n")
	if len(lines) > 10 {
		lines = append(lines[:10], "…")
	}
	return strings.Join(lines, "\n") + "\n\n" + text.Clip(recall.Response(e), 4000)
}

func (h *historyDialog) drawCall(item, width int) []paint.Line {
	s := h.calls[item]
	rows := []paint.Line{paint.Spread(paint.Text(s.Method+" "+s.Host, paint.Accent), paint.Text(s.Profile+" · "+s.ID, paint.Dim), width)}
	if s.ID == h.previewID {
		for line := range strings.SplitSeq(h.previewText, "\n") {
			styles := editor.ColourJSON(line)
			if !strings.ContainsAny(line, `"{}[]`) {
				clear(styles)
			}
			rows = append(rows, paint.Styled(line, 0, len(line), func(at int) paint.Style { return styles[at] }))
		}
	}
	return rows
}

func (h *historyDialog) withEntry(id string, use func(history.Entry)) {
	if entry, err := h.store.Get(id); err != nil {
		h.app.fail(err)
	} else {
		use(entry)
	}
}

func (a *app) openEntry(e history.Entry) {
	a.load(e.Draft, false)
	a.useProfileNamed(e.Profile)
	when := e.Time.In(a.now().Location()).Format(time.DateTime)
	a.frozen = &frozen{
		request: e.Request, steps: recall.Steps(e), signature: signing.Parse(e.Request, signing.Options{}).Signature,
		notice: notice{"The call of " + when + " as it was. Edit it, or ctrl+r to replay.", paint.Accent},
	}
	result := session.Result{Exchange: e.Exchange}
	switch {
	case e.Error != "":
		result.Err = errors.New(e.Error)
	case e.Response == nil:
		result.Err = errors.New(strings.TrimSpace(recall.Response(e)))
	default:
		result.Outcome = reply.Read(e.Scheme, *e.Response)
	}
	a.showResponse(result, "from the history")
}

func (h *historyDialog) replay(s history.Summary) {
	h.withEntry(s.ID, func(e history.Entry) {
		h.app.close(h)
		h.app.openEntry(e)
		h.app.send()
	})
}

func (h *historyDialog) askName(s history.Summary) {
	h.app.open(&form{
		title: "Favourite", about: "A named call stays at the top of the history. An empty name makes it ordinary again.",
		entries: []formEntry{{label: "Name", text: editor.New(s.Name)}},
		submit: func(values []string) error {
			defer h.reload()
			return h.store.SetName(s.ID, strings.TrimSpace(values[0]))
		},
	})
}

func (h *historyDialog) remove(s history.Summary) {
	h.app.open(&question{title: "Delete this call?", text: s.Title() + " (" + s.ID + ") will be gone from the history for good.", yes: func() {
		h.app.background(func() finished {
			err := h.store.Remove(s.ID)
			return func() {
				if h.reload(); err != nil {
					h.app.fail(err)
				}
			}
		})
	}})
}

func (h *historyDialog) diff(s history.Summary) {
	first := h.marked
	if h.marked = ""; first == "" {
		h.marked = s.ID
		h.app.say(paint.Accent, "Marked; now press ctrl+d on the call to compare it with")
	}
	if first == "" || first == s.ID {
		return
	}
	h.withEntry(first, func(x history.Entry) {
		h.withEntry(s.ID, func(y history.Entry) {
			diff := recall.Diff(x, y)
			h.app.open(&pager{title: "Diff", width: 156, rows: func(width int) []paint.Line { return diffRows(diff, width) }})
		})
	})
}

func diffRows(diff string, width int) (rows []paint.Line) {
	for line := range strings.SplitSeq(strings.TrimSuffix(diff, "\n"), "\n") {
		style := map[string]paint.Style{"+": paint.Good, "-": paint.Bad, "@": paint.Border}[line[:min(len(line), 1)]]
		if strings.HasPrefix(line, "--- ") || strings.HasPrefix(line, "+++ ") {
			style = paint.Title
		}
		for first := true; first || line != ""; first = false {
			end := paint.RowEnd(line, width)
			rows, line = append(rows, paint.Text(line[:end], style)), line[end:]
		}
	}
	return rows
}
