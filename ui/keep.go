package ui

import (
	"reflect"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/draftfile"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/work"
)

const (
	saveDelay = 200 * time.Millisecond
	maxRecent = 20
)

// keeper has what is saved between runs besides the drafts, and how far saving has come.
type keeper struct {
	store  *draftfile.Store
	recent []catalog.Entry
	// changes counts those of recent; seen is the sum of all changes at the last save.
	changes, seen int
	scheduled     bool
}

func (k *keeper) remember(action *catalog.Action) {
	if action == nil {
		return
	}
	entry := action.Entry()
	others := slices.DeleteFunc(slices.Clone(k.recent), func(e catalog.Entry) bool { return e.Label() == entry.Label() })
	k.recent = append([]catalog.Entry{entry}, others[:min(len(others), maxRecent-1)]...)
	k.changes++
}

func (a *app) restore() {
	call := a.config.Call
	first := work.State{Draft: work.Editable(call.Draft), Pinned: call.Options.Time, PinnedNonce: call.Options.Nonce, Captured: a.config.Captured}
	a.tab = a.newTab(work.New(a.env, call.Profile, first))
	if drafts := a.keeper.store; drafts != nil && drafts.Found {
		a.keeper.recent = drafts.Saved.Recent
		// A target on the command line replaces the last draft, which stays one undo away.
		if last := work.Editable(drafts.Saved.Draft); !reflect.DeepEqual(last, first.Draft) {
			a.tab = a.newTab(work.New(a.env, call.Profile, work.State{Draft: last, Captured: drafts.Saved.Captured}))
			a.work.Change("", func(s *work.State) { *s = first })
			a.work.ClearHighlight()
		}
	}
}

// keep saves a moment after any change.
func (a *app) keep() event.Msg {
	k := &a.keeper
	if k.store == nil || k.scheduled || k.seen == k.changes+a.work.Revision {
		return nil
	}
	k.scheduled = true
	return a.later(saveDelay, func() event.Msg {
		k.scheduled = false
		save := a.saver()
		return tea.Cmd(func() tea.Msg { return event.Fail(save()) })
	})
}

// saver returns a function that saves the draft as it is now, from any goroutine.
func (a *app) saver() func() error {
	a.keeper.seen = a.keeper.changes + a.work.Revision
	store, revision, secrets := a.keeper.store, a.keeper.seen+1, a.work.Profile.Secrets()
	state := draftfile.State{Draft: a.work.Draft, Captured: a.work.Captured, Recent: a.keeper.recent}
	return func() error {
		if store == nil {
			return nil
		}
		return store.Save(revision, state, secrets)
	}
}
