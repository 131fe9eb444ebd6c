package ui

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func labelled(name string) field {
	return field{name: name, label: paint.Text(fmt.Sprintf("%-9s", name), paint.Dim)}
}

func textField(a *app, name, placeholder string, of func(*model.Draft) *string) field {
	f := labelled(name)
	f.get = func(w work) string { return *of(&w.draft) }
	f.set = func(w *work, text string) error {
		*of(&w.draft) = text
		return nil
	}
	f.value, f.placeholder = f.get(a.work), placeholder
	return f
}

func choiceField(name, value string, open func()) field {
	f := labelled(name)
	f.shown, f.open = paint.Text(value, paint.Plain).Add(" ▾", paint.Dim), open
	return f
}

func serviceField(a *app) field {
	return textField(a, "Service", cmp.Or(a.resolved.Service, "such as cvm"), func(d *model.Draft) *string { return &d.Service })
}

func actionField(a *app, placeholder string) field {
	return textField(a, "Action", placeholder, func(d *model.Draft) *string { return &d.Action })
}

func endpointField(a *app) field {
	f := textField(a, "Endpoint", cmp.Or(model.SplitURL(a.resolved.Endpoint).Host, "a host or URL"), func(d *model.Draft) *string { return &d.Endpoint })
	if isCloudBase(a) && a.resolved.Endpoint == "" {
		f.placeholder = "ENV.api.tcloudbasegateway.com"
	}
	return f
}

func pathField(a *app) field {
	return textField(a, "Path", a.resolved.Path, func(d *model.Draft) *string { return &d.Path })
}

func methodField(a *app) field { return choiceField("Method", a.resolved.Method, a.chooseMethod) }

// topFields are the four that matter most for the scheme.
func topFields(a *app) []field {
	if isCloudBase(a) {
		return []field{endpointField(a), pathField(a), methodField(a), actionField(a, "none")}
	}
	version := textField(a, "Version", "none", func(d *model.Draft) *string { return &d.Version })
	if a.work.draft.Version == "" && a.resolved.Version != "" {
		version.shown = paint.Text(a.resolved.Version, paint.Plain).Add(" auto", paint.Dim)
	}
	return []field{
		serviceField(a), actionField(a, "ctrl+o finds one"), version,
		textField(a, "Region", "none; R picks one", func(d *model.Draft) *string { return &d.Region }),
	}
}

func optionFields(a *app) []field {
	d := a.resolved
	fields := []field{choiceField("Scheme", string(d.Scheme), a.chooseScheme)}
	if !isCloudBase(a) {
		fields = append(fields, methodField(a), endpointField(a), pathField(a))
	}
	fields = append(fields, textField(a, "Query", "none", func(d *model.Draft) *string { return &d.Query }), clockField(a))
	if d.Scheme.SignsParams() {
		fields = append(fields, nonceField(a), choiceField("Hash", cmp.Or(d.Algorithm, model.HmacSHA256), func() {
			a.choose("Hash", []option{{model.HmacSHA256, ""}, {model.HmacSHA1, "the service's default"}}, func(name string) {
				a.change("The hash", func(w *work) { w.draft.Algorithm = name })
			})
		}))
	} else {
		payload := labelled("Payload")
		payload.value = either(d.UnsignedPayload, "[ ] unsigned", "[x] signed")
		payload.open = func() { a.change("Payload", func(w *work) { w.draft.UnsignedPayload = !w.draft.UnsignedPayload }) }
		payload.toggle = payload.open
		fields = append(fields, payload)
	}
	if !isCloudBase(a) {
		fields = append(fields, textField(a, "Language", "zh-CN or en-US", func(d *model.Draft) *string { return &d.Language }))
	}
	return append(fields, choiceField("Profile", a.profile.Name, a.chooseProfile))
}

func clockField(a *app) field {
	f := labelled("Clock")
	f.get = func(w work) string {
		if w.pinned.IsZero() {
			return ""
		}
		return strconv.FormatInt(w.pinned.Unix(), 10)
	}
	f.set = func(w *work, text string) (err error) {
		w.pinned, err = parseClock(strings.TrimSpace(text))
		return err
	}
	if f.value, f.placeholder = f.get(a.work), "live; type to pin"; f.value != "" {
		f.note = paint.Text(a.work.pinned.UTC().Format(time.DateTime+" UTC"), paint.Dim)
	}
	return f
}

func parseClock(text string) (time.Time, error) {
	if seconds, err := strconv.ParseInt(text, 10, 64); err == nil && seconds >= 0 && seconds < 1e11 {
		return time.Unix(seconds, 0), nil
	}
	for _, layout := range [...]string{time.RFC3339, time.DateTime} {
		if at, err := time.Parse(layout, text); err == nil && at.Unix() >= 0 {
			return at, nil
		}
	}
	if text == "" {
		return time.Time{}, nil
	}
	return time.Time{}, model.Problemf("that is not a time").WithHint("type Unix seconds, or 2019-02-25 16:44:25 in UTC; empty is live")
}

func nonceField(a *app) field {
	f := labelled("Nonce")
	f.get = func(w work) string { return strings.TrimLeft(strconv.FormatUint(w.pinnedNonce, 10), "0") }
	f.set = func(w *work, text string) (err error) {
		if w.pinnedNonce, err = strconv.ParseUint(cmp.Or(text, "0"), 10, 64); err != nil {
			return model.Problemf("a Nonce is a positive integer").WithHint("leave it empty for a random one")
		}
		return nil
	}
	f.value, f.placeholder = f.get(a.work), "random; type to pin"
	return f
}

func (a *app) togglePin() {
	now, nonce := a.signingTime(a.work).Truncate(time.Second), a.liveNonce
	if !a.work.pinned.IsZero() {
		now, nonce = time.Time{}, 0
	}
	a.change("", func(w *work) { w.pinned, w.pinnedNonce = now, nonce })
	if !now.IsZero() {
		a.say(paint.Accent, "The clock is pinned; edit it under Options, or release it with t")
	}
}

// switchForm changes the scheme or the method, and carries the parameters over.
func (a *app) switchForm(what string, edit func(*model.Draft)) {
	next := a.work.draft
	edit(&next)
	_, action := a.resolve(next)
	next, err := params.Carry(a.work.draft, next, cmp.Or(action, a.action))
	if err != nil {
		a.fail(fmt.Errorf("the parameters cannot be carried over: %w", err))
		return
	}
	a.change(what, func(w *work) { w.draft = next })
	a.before, a.beforeSteps = nil, nil // everything changes, so a highlight would say nothing
}

func (a *app) chooseScheme() {
	a.choose("Scheme", []option{
		{string(model.TC3), "TC3-HMAC-SHA256, API 3.0"}, {string(model.CloudBase), "the CloudBase HTTP API"},
		{string(model.V1), "HmacSHA256 or HmacSHA1, API 3.0"}, {string(model.Legacy), "MODULE.api.qcloud.com"},
	}, func(name string) {
		a.switchForm("The scheme", func(d *model.Draft) {
			if d.Scheme = model.Scheme(name); d.Method != "GET" && d.Method != "POST" {
				d.Method = ""
			}
		})
	})
}

func (a *app) chooseMethod() {
	methods := []option{{"POST", ""}, {"GET", ""}}
	if isCloudBase(a) {
		methods = append(methods, option{"PUT", ""}, option{"PATCH", ""}, option{"DELETE", ""}, option{"HEAD", ""}, option{"OPTIONS", ""})
	}
	a.choose("Method", methods, func(name string) { a.switchForm("The method", func(d *model.Draft) { d.Method = name }) })
}
