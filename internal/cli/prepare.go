package cli

import (
	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// prepared is a call that a command has built and reviewed.
type prepared struct {
	session.Call
	session *session.Session
	action  *catalog.Action
}

// prepare builds the call and prints what is doubtful about it.
func (a *app) prepare(t target, f *requestFlags) (p prepared, err error) {
	if p.Call, err = a.newCall(f); err != nil {
		return p, err
	}
	if p.Draft, p.action, err = a.buildDraft(t, f, p.Profile); err != nil {
		return p, err
	}
	if p.session, err = a.newSession(f); err != nil {
		return p, err
	}
	for _, note := range p.Profile.Notes {
		a.warn(note)
	}
	d := signing.Complete(p.Draft)
	if session.InCatalog(d.Scheme) && p.action == nil && d.Action != "" && d.Service != "" {
		explanation := a.catalog().Explain(d.Service, d.Action, d.Version)
		if d.Version == "" {
			return p, model.Problemf("no version is known: %s", explanation).WithHint("give it with --api-version YYYY-MM-DD")
		}
		a.warn(explanation)
	}
	for _, issue := range params.Review(d, p.action) {
		a.warn(issue.Message)
	}
	return p, nil
}

func (a *app) prepareArgs(f *requestFlags, args []string) (prepared, error) {
	t, err := a.readTarget(f, args)
	if err != nil {
		return prepared{}, err
	}
	return a.prepare(t, f)
}
