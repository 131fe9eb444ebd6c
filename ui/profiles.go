package ui

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func (a *app) chooseRegion() {
	var options []option
	var texts []string
	for _, r := range catalog.Regions() {
		options, texts = append(options, option{r.Code, r.City}), append(texts, r.Code+" "+r.City)
	}
	set := func(code string) { a.change("Region", func(w *work) { w.draft.Region = strings.TrimSpace(code) }) }
	p := a.choose("Region", options, set)
	p.other = set
	p.setItems(texts)
}

func (a *app) chooseProfile() {
	profiles := a.Profiles()
	p := &picker{title: "Profile", placeholder: "type to narrow"}
	p.row = func(item, width int) paint.Line {
		if item == len(profiles) {
			return paint.Text("Type in keys for this run…", paint.Accent)
		}
		profile := profiles[item]
		left, note := paint.Text(profile.Name+"  ", paint.Plain).Add(profile.Keys.ShortID(), paint.Dim), paint.Text(profile.Source, paint.Dim)
		switch {
		case profile.Err != nil:
			note = paint.Text("unusable", paint.Bad)
		case profile.Name == a.profile.Name && profile.Source == a.profile.Source:
			note = paint.Text("in use", paint.Good)
		case profile.RoleARN != "":
			note = paint.Text("assumes a role", paint.Dim)
		}
		return paint.Spread(left, note.Clip(width/2), width)
	}
	p.choose = func(item int) {
		switch {
		case item == len(profiles):
			a.askKeys()
		case profiles[item].Err != nil:
			a.fail(profiles[item].Err)
		default:
			a.useProfile(profiles[item])
		}
	}
	var names []string
	for _, profile := range profiles {
		names = append(names, profile.Name)
	}
	p.setItems(append(names, "type in keys"))
	a.open(p)
}

func (a *app) useProfile(p credentials.Profile) {
	a.profile, a.before = p, nil
	if a.frozen == nil && a.work.draft.Region == "" && p.Region != "" {
		a.change("", func(w *work) { w.draft.Region = p.Region })
	}
	a.resign()
	a.rediagnose()
	a.say(paint.Good, "Signing with profile %s (%s)", p.Name, p.Keys)
}

// useProfileNamed keeps a past call with the account that made it, if that is here.
func (a *app) useProfileNamed(name string) {
	if name == a.profile.Name {
		return
	}
	profiles := a.Profiles()
	if i := slices.IndexFunc(profiles, func(p credentials.Profile) bool { return p.Name == name && p.Err == nil }); i >= 0 {
		a.useProfile(profiles[i])
	} else {
		a.say(paint.Warn, "The call was made with profile %s, which is not usable here; using %s", cmp.Or(name, "(none)"), a.profile.Name)
	}
}

func (a *app) askKeys() {
	about := "They are used for this run only, and never written anywhere."
	if a.profile.Err != nil {
		about = explain(a.profile.Err) + "\n\n" + about
	}
	a.open(&form{
		title: "Keys", about: about,
		entries: []formEntry{{label: "SecretId", masked: true}, {label: "SecretKey", masked: true}, {label: "Token, if any", masked: true}},
		submit: func(values []string) error {
			typed := credentials.Typed(model.Credentials{SecretID: values[0], SecretKey: values[1], Token: values[2]})
			if typed.Err != nil {
				return typed.Err
			}
			if typed.Settings = a.profile.Settings; a.Gateway != nil && !a.Demo {
				a.Gateway.Trust(typed)
			}
			a.useProfile(typed)
			return nil
		},
	})
}
