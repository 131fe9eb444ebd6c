package ui

import (
	"reflect"
	"time"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/draftfile"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

const (
	maxUndo   = 500
	saveDelay = 200 * time.Millisecond
)

// work is everything that an edit can change and undo can bring back.
type work struct {
	draft       model.Draft
	pinned      time.Time
	pinnedNonce uint64
	// captured: someone else chose the draft's host.
	captured bool
	bodyHash string
	bodyFile string
}

// drafting is the work, its past, and what signing made of it.
type drafting struct {
	work       work
	undo, redo []work
	// before is the work as it was when the latest edit, named edited, began.
	before *work
	edited string

	liveNonce uint64
	action    *catalog.Action
	resolved  model.Draft
	signed    *session.Signed
	signErr   error
	// keyless: there are no keys, so only the steps before the key mean anything.
	keyless                bool
	liveSteps, beforeSteps []model.Step
	issues                 []catalog.Issue
	reviewed               reviewKey

	revision      int
	saveScheduled bool
}

// reviewKey is what the review of a JSON body depends on.
type reviewKey struct {
	bodyHash, service, action, version, media string
	scheme                                    model.Scheme
}

// editable returns d in the form that the request pane edits best, without
// changing what would be sent.
func editable(d model.Draft) model.Draft {
	d = session.Loosen(d)
	if !params.InQuery(d) {
		return d
	}
	if flat, err := signing.FlatParams(signing.Complete(d)); err == nil {
		d.Params, d.Body = flat, nil
	}
	if inQuery := signing.DecodeParams(d.Query); signing.EncodeParams(inQuery) == d.Query {
		d.Params, d.Query = append(inQuery, d.Params...), ""
	}
	return d
}

// change makes an edit that undo takes back in one step.
func (a *app) change(what string, edit func(*work)) {
	a.request.stopEditing(a)
	a.apply(what, edit, true, true)
}

// apply makes an edit. Typing passes false to extend the current highlight or undo step.
func (a *app) apply(what string, edit func(*work), newHighlight, newUndo bool) {
	old := a.work
	next := old
	edit(&next)
	if len(next.draft.Body) != len(old.draft.Body) || len(old.draft.Body) > 0 && &next.draft.Body[0] != &old.draft.Body[0] {
		next.bodyHash = signing.HashHex(next.draft.Body)
	}
	if newUndo {
		a.undo = append(a.undo[max(0, len(a.undo)-maxUndo):], old)
	}
	if newHighlight || a.before == nil {
		a.before = &old
	}
	a.redo = nil
	a.adopt(next, what)
}

// load replaces the whole request. Nothing is highlighted, and undo brings the old one back.
func (a *app) load(d model.Draft, captured bool) {
	a.change("", func(w *work) { w.draft, w.captured, w.bodyFile = editable(d), captured, "" })
	a.before, a.beforeSteps, a.request = nil, nil, requestPane{}
}

func (a *app) adopt(w work, what string) {
	a.work, a.edited, a.frozen = w, what, nil
	a.resign()
	a.scheduleSave()
}

// travel is undo and redo.
func (a *app) travel(from, to *[]work) {
	last := len(*from) - 1
	if last < 0 {
		a.say(paint.Dim, "Nothing more to undo or redo")
		return
	}
	old, target := a.work, (*from)[last]
	*from, *to, a.before = (*from)[:last], append(*to, old), &old
	a.adopt(target, "That change")
	a.request.reload(a)
}

// resolve fills in what the work leaves open.
func (a *app) resolve(d model.Draft) (model.Draft, *catalog.Action) {
	if d.Scheme == model.CloudBase {
		if d.Service = ""; d.Endpoint == "" && a.Demo {
			d.Endpoint = "env-demo.api.tcloudbasegateway.com"
		}
	}
	return session.Resolve(d, a.profile, a.Catalog)
}

// call returns a work as a call, to be signed at the moment when it is made.
func (a *app) call(w work) session.Call {
	call := session.Call{Profile: a.profile, Offset: a.offset, Options: signing.Options{Time: w.pinned, Nonce: w.pinnedNonce, BodyHash: w.bodyHash}}
	if call.Draft, _ = a.resolve(w.draft); w.pinnedNonce == 0 {
		call.Options.Nonce = a.liveNonce
	}
	return call
}

// freshCall is call for a request that leaves the inspector, which needs a Nonce of its own.
func (a *app) freshCall() session.Call {
	a.liveNonce, a.frozen = a.nonce(), nil
	a.resign()
	return a.call(a.work)
}

func (a *app) signingTime(w work) time.Time {
	if w.pinned.IsZero() {
		return a.now().Add(a.offset)
	}
	return w.pinned
}

func (a *app) preview(w work, at time.Time) (signed *session.Signed, keyless bool, err error) {
	call := a.call(w)
	call.Options.Time = at
	if signed, err = a.Session.Preview(call); err != nil && call.Profile.Err != nil {
		call.Profile.Err, call.Profile.RoleARN, call.Profile.Keys = nil, "", model.Credentials{SecretID: "(no-key)", SecretKey: "none"}
		signed, err = a.Session.Preview(call)
		keyless = true
	}
	return signed, keyless, err
}

// resign signs the work again, and the work before the edit at the same moment,
// so that only the edit's own effect is highlighted.
func (a *app) resign() {
	at, reveal := a.signingTime(a.work), signing.Reveal{DerivedKeys: a.Reveal, Token: a.Reveal}
	a.resolved, a.action = a.resolve(a.work.draft)
	a.resolved, a.liveSteps, a.beforeSteps = signing.Complete(a.resolved), nil, nil
	if a.signed, a.keyless, a.signErr = a.preview(a.work, at); a.signErr == nil {
		a.liveSteps = a.signed.Steps(reveal)
	}
	if a.before != nil {
		if !a.before.pinned.Equal(a.work.pinned) {
			at = a.signingTime(*a.before)
		}
		if earlier, _, err := a.preview(*a.before, at); err == nil {
			a.beforeSteps = earlier.Steps(reveal)
		}
	}
	d := a.resolved
	if key := (reviewKey{a.work.bodyHash, d.Service, d.Action, d.Version, d.Headers.MediaType(), d.Scheme}); d.IsFlat() {
		a.reviewed, a.issues = reviewKey{}, params.Review(d, a.action)
	} else if key != a.reviewed {
		a.reviewed, a.issues = key, params.Review(d, a.action)
	}
}

// editIsUnsigned reports whether the latest edit changed the request but not its signature.
func (a *app) editIsUnsigned() bool {
	if a.before == nil || a.edited == "" || a.signErr != nil || a.signed.Signature == "" || len(a.beforeSteps) != len(a.liveSteps) {
		return false
	}
	old, now := a.before.draft, a.work.draft
	old.Body, now.Body = nil, nil
	last := len(a.liveSteps) - 1
	return a.beforeSteps[last].Value == a.liveSteps[last].Value && (!reflect.DeepEqual(old, now) || a.before.bodyHash != a.work.bodyHash)
}

func (a *app) scheduleSave() {
	if a.revision++; a.Drafts == nil || a.saveScheduled {
		return
	}
	a.saveScheduled = true
	a.later(saveDelay, func() {
		a.saveScheduled = false
		save := a.saver()
		a.background(func() finished {
			err := save()
			return func() {
				if err != nil {
					a.fail(err)
				}
			}
		})
	})
}

// saver returns a function that saves the draft as it is now, from any goroutine.
func (a *app) saver() func() error {
	store, revision, secrets := a.Drafts, a.revision+1, a.profile.Secrets()
	state := draftfile.State{Draft: a.work.draft, Captured: a.work.captured, Recent: a.recent}
	return func() error {
		if store == nil {
			return nil
		}
		return store.Save(revision, state, secrets)
	}
}
