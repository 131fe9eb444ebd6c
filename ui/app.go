package ui

import (
	"fmt"
	"reflect"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/gateway"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// pane is one of the three areas of the screen.
type pane interface {
	view(a *app, area rect) paint.Box
	// move is the up and down keys; scroll is the wheel.
	move(a *app, by int)
	scroll(a *app, by int)
	enter(a *app)
	space(a *app)
}

// outside is what the inspector takes from the machine, so that tests can supply their own.
type outside struct {
	now       func() time.Time
	nonce     func() uint64
	clipboard func(string) error
	after     func(time.Duration, func(time.Time) tea.Msg) tea.Cmd
}

// app is the root model.
type app struct {
	Config
	outside
	theme         paint.Theme
	width, height int

	profile credentials.Profile
	offset  time.Duration
	drafting
	// frozen, if set, is a captured or past request whose steps show in place of the draft's.
	frozen *frozen

	request  requestPane
	steps    stepsPane
	response responsePane
	focus    pane
	zoomed   bool
	dialogs  []dialog
	status   notice

	flight   *flight
	approved map[string]bool
	recent   []catalog.Entry
	arrivals []gateway.Arrival

	bindings []binding
	// commands are those started during the current Update.
	commands []tea.Cmd
	// Drawing leaves these behind.
	cursor   *tea.Cursor
	hotspots []hotspot
}

// notice is a line for the status bar.
type notice struct {
	text  string
	style paint.Style
}

// finished is the message of background work: what is left to do on the model.
type finished func()

func newApp(config Config) *app {
	a := &app{
		Config: config, theme: paint.NewTheme(true), profile: config.Call.Profile, offset: config.Call.Offset,
		outside:  outside{now: time.Now, nonce: signing.NewNonce, clipboard: systemClipboard, after: tea.Tick},
		approved: map[string]bool{}, bindings: keyTable(),
	}
	a.focus, a.steps.index = &a.request, 1
	a.work = work{draft: editable(config.Call.Draft), pinned: config.Call.Options.Time, pinnedNonce: config.Call.Options.Nonce, captured: config.Captured}
	a.work.bodyHash = signing.HashHex(a.work.draft.Body)
	if drafts := config.Drafts; drafts != nil && drafts.Found {
		a.recent = drafts.Saved.Recent
		// A target on the command line replaces the last draft, which stays one undo away.
		if last := editable(drafts.Saved.Draft); !reflect.DeepEqual(last, a.work.draft) {
			a.undo = []work{{draft: last, captured: drafts.Saved.Captured, bodyHash: signing.HashHex(last.Body)}}
		}
	}
	return a
}

func (a *app) Init() tea.Cmd {
	a.liveNonce = a.nonce()
	a.resign()
	a.start(tea.RequestBackgroundColor) // the answer restyles, and nothing waits for it
	a.tick()
	switch {
	case a.Entry != nil:
		a.openEntry(*a.Entry)
	case a.Captures != nil:
		a.openCaptures(a.Captures)
	case a.Drafts != nil && a.Drafts.Problem != nil:
		a.fail(a.Drafts.Problem)
	}
	if a.Gateway != nil {
		a.awaitArrival()
	}
	return a.started()
}

func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		a.width, a.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		a.theme = paint.NewTheme(msg.IsDark())
	case tea.KeyPressMsg:
		a.status = notice{}
		a.press(msg)
	case tea.PasteMsg:
		a.status = notice{}
		a.paste(msg.Content)
	case tea.MouseClickMsg:
		a.click(msg.Mouse())
	case tea.MouseWheelMsg:
		a.wheel(msg.Mouse())
	case finished:
		msg()
	}
	return a, a.started()
}

func (a *app) View() tea.View {
	a.cursor, a.hotspots = nil, a.hotspots[:0]
	view := tea.NewView(a.conceal(a.theme.Render(a.frame(), a.width)))
	view.AltScreen, view.MouseMode, view.WindowTitle, view.Cursor = true, tea.MouseModeCellMotion, "tcsig", a.cursor
	return view
}

// conceal stars out a secret key that was pasted where it does not belong. It
// keeps every offset, so it can be applied before a text is wrapped or coloured.
func (a *app) conceal(s string) string {
	if key := a.profile.Keys.SecretKey; len(key) >= 16 {
		return strings.ReplaceAll(s, key, strings.Repeat("*", len(key)))
	}
	return s
}

func (a *app) start(cmd tea.Cmd) { a.commands = append(a.commands, cmd) }

func (a *app) started() tea.Cmd {
	commands := a.commands
	a.commands = nil
	return tea.Batch(commands...)
}

// background runs work off the screen's goroutine. It must not touch the model;
// the function that it returns may.
func (a *app) background(work func() finished) { a.start(func() tea.Msg { return work() }) }

func (a *app) later(delay time.Duration, then finished) {
	a.start(a.after(delay, func(time.Time) tea.Msg { return then }))
}

// tick signs again each second, as the clock moves on.
func (a *app) tick() {
	now := a.now()
	a.later(now.Truncate(time.Second).Add(time.Second).Sub(now), func() {
		a.resign()
		a.tick()
	})
}

func (a *app) say(style paint.Style, format string, args ...any) {
	a.status = notice{fmt.Sprintf(format, args...), style}
}

func (a *app) fail(err error) { a.status = notice{explain(err), paint.Bad} }

// either returns yes if the condition holds, and otherwise no.
func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// explain returns an error and its way out as one text.
func explain(err error) string {
	if hint := model.HintOf(err); hint != "" {
		return err.Error() + " — " + hint
	}
	return err.Error()
}

func (a *app) panes() []pane { return []pane{&a.request, &a.steps, &a.response} }

func (a *app) setFocus(p pane) {
	if p != a.focus {
		a.request.stopEditing(a)
		a.focus = p
	}
}

func (a *app) cycleFocus(by int) {
	panes := a.panes()
	for i, p := range panes {
		if p == a.focus {
			a.setFocus(panes[(i+by+len(panes))%len(panes)])
			return
		}
	}
}

// escape undoes the innermost thing that is going on.
func (a *app) escape() {
	switch {
	case len(a.dialogs) > 0:
		a.cancelDialog()
	case a.flight != nil:
		a.flight.cancel()
	case a.request.editing != nil:
		a.request.stopEditing(a)
	case a.zoomed:
		a.zoomed = false
	case a.response.filter != "":
		a.response.setFilter(a, "")
	default:
		a.response.search(a, "")
	}
}
