package cli

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

const targetHint = "give SERVICE ACTION, such as `cvm DescribeInstances`, or a URL, or --from FILE"

// target is what a request starts from, before flags and parameters.
type target struct {
	draft model.Draft
	// existing is set for a captured or recorded request, which takes no defaults.
	existing bool
	params   []string
}

func isURL(arg string) bool {
	return strings.Contains(arg, "://") || strings.ContainsAny(model.SplitURL(arg).Host, ".:") && !strings.ContainsAny(model.SplitURL(arg).Host, "=@"+tccliMark)
}

func isWord(arg string) bool { return !strings.ContainsAny(arg, "=@"+tccliMark) }

func (a *app) readTarget(f *requestFlags, args []string) (target, error) {
	switch {
	case f.from != "":
		c, err := a.readCapture(f.from, f.capture)
		if err != nil {
			return target{}, err
		}
		for _, note := range c.Notes {
			a.warn(note)
		}
		d, err := signing.DraftOf(c.Request, "")
		return target{draft: d, existing: true, params: args}, err
	case len(args) > 0 && isURL(args[0]):
		d, err := draftOfURL(args[0], f)
		return target{draft: d, params: args[1:]}, err
	case len(args) == 0 || !isWord(args[0]):
		return target{}, model.Problemf("no target is given").WithHint(targetHint)
	case len(args) == 1 || !isWord(args[1]) || args[1] == "help":
		return target{}, model.Problemf("no action is given").WithHint("`tcsig catalog " + args[0] + "` lists the actions")
	case len(args) > 2 && args[2] == "help": // as tccli has it
		return target{}, model.Problemf("help is not a parameter").WithHint("`tcsig catalog " + args[0] + " " + args[1] + "` lists the parameters")
	}
	return target{draft: model.Draft{Scheme: model.Scheme(f.scheme), Service: catalog.Alias(args[0]), Action: args[1]}, params: args[2:]}, nil
}

func draftOfURL(raw string, f *requestFlags) (model.Draft, error) {
	if strings.Contains(raw, "#") {
		return model.Draft{}, model.Problemf("bad URL: nothing after a # is ever sent").WithHint("remove it, or write the # as %23")
	}
	if u := model.SplitURL(raw); u.Host == "" {
		return model.Draft{}, model.Problemf("bad URL %q: it has no host", u.Origin()).WithHint(targetHint)
	}
	d := signing.Complete(model.Draft{Scheme: model.Scheme(f.scheme), Endpoint: raw, Headers: f.hostHeader()})
	if !d.Scheme.SignsParams() {
		return model.Draft{Scheme: d.Scheme, Endpoint: d.Endpoint, Path: d.Path, Query: d.Query, Service: d.Service}, nil
	}
	// The action and the like may be in the query.
	lifted, err := signing.DraftOf(model.Request{Method: "GET", URL: d.Endpoint + d.Path + "?" + d.Query}, d.Scheme)
	lifted.Method = ""
	return lifted, err
}

func (f *requestFlags) hostHeader() model.Headers {
	for _, line := range f.headers {
		if h, err := parseHeader(line); err == nil && strings.EqualFold(h.Name, "Host") {
			return model.Headers{h}
		}
	}
	return nil
}

// buildDraft applies the flags, the profile's defaults and the parameters to a target.
func (a *app) buildDraft(t target, f *requestFlags, p credentials.Profile) (model.Draft, *catalog.Action, error) {
	if t.existing && (f.scheme != "" || f.region != "" || f.service != "") {
		t.draft = session.Loosen(t.draft) // these decide the usual host and path
	}
	d, err := f.override(t.draft)
	if err != nil {
		return d, nil, err
	}
	if !t.existing && !f.set.Changed("region") {
		d.Region = cmp.Or(d.Region, p.Region)
	}
	if !t.existing && !f.set.Changed("language") {
		d.Language = cmp.Or(d.Language, p.Language)
	}
	resolved, action := session.Resolve(d, p, a.catalog())
	if d = resolved; t.existing && !f.set.Changed("data") {
		if d, err = params.Carry(t.draft, d, action); err != nil {
			return d, nil, err
		}
	}
	d, err = a.fillBody(d, t, f, action)
	return d, action, err
}

func (f *requestFlags) override(d model.Draft) (model.Draft, error) {
	d.Scheme, d.Algorithm, d.Method = cmp.Or(model.Scheme(f.scheme), d.Scheme), cmp.Or(f.algorithm, d.Algorithm), cmp.Or(f.method, d.Method)
	d.Service, d.Action, d.Version = cmp.Or(f.service, d.Service), cmp.Or(f.action, d.Action), cmp.Or(f.version, d.Version)
	if f.set.Changed("region") {
		d.Region = f.region
	}
	if f.set.Changed("language") {
		d.Language = f.language
	}
	if f.set.Changed("unsigned-payload") {
		d.UnsignedPayload = f.unsignedPayload
	}
	d.Endpoint = cmp.Or(f.endpoint, d.Endpoint)
	d.SignHeaders = slices.Concat(d.SignHeaders, f.signHeaders)
	var given model.Headers
	for _, line := range f.headers {
		h, err := parseHeader(line)
		if err != nil {
			return d, err
		}
		given, d.Headers = append(given, h), d.Headers.Without(h.Name)
	}
	d.Headers = append(d.Headers, given...)
	// These headers are the draft's own fields under another name.
	if scheme := signing.Complete(d).Scheme; !scheme.SignsParams() {
		d.Action = cmp.Or(given.Get("X-TC-Action"), d.Action)
		d.Version, d.Region = cmp.Or(given.Get("X-TC-Version"), d.Version), cmp.Or(given.Get("X-TC-Region"), d.Region)
		if d.Headers = d.Headers.Without("X-TC-Action"); scheme == model.TC3 {
			d.Headers = d.Headers.Without("X-TC-Version", "X-TC-Region")
		}
	}
	return d, nil
}

func (a *app) fillBody(d model.Draft, t target, f *requestFlags, action *catalog.Action) (model.Draft, error) {
	args, err := a.parseParams(t.params)
	if err != nil {
		return d, err
	}
	hasData := f.set.Changed("data")
	switch complete := signing.Complete(d); {
	case hasData && (f.multipart || f.inputJSON != "" || len(args) > 0 && !complete.IsFlat()):
		return d, model.Problemf("-d gives the whole body, so parameters, --multipart and --cli-input-json cannot be added to it").WithHint("use one or the other")
	case t.existing && (f.multipart || len(args) > 0 && strings.HasPrefix(d.Headers.MediaType(), "multipart/")):
		return d, model.Problemf("a captured or recorded request cannot be made multipart, or have its parts changed").
			WithHint("send it as it is, or write it anew: SERVICE ACTION --multipart Name=text Name@FILE")
	case f.multipart && complete.IsFlat():
		return d, model.Problemf("--multipart needs a request with a body").WithHint("use the tc3 scheme with POST")
	case f.multipart:
		return params.Multipart(d, args, action)
	case hasData:
		if d.Body, d.Params = []byte(f.data), nil; strings.HasPrefix(f.data, "@") {
			d.Body, err = files.Read(f.data[1:], a.stdin)
		}
		if t.existing && complete.IsFlat() {
			d.Query = ""
		}
	case f.inputJSON != "":
		d.Body, err = a.readInputJSON(f.inputJSON)
	case !t.existing && complete.Scheme == model.TC3 && !complete.IsFlat() && (len(args) > 0 || !d.Headers.Has("Content-Type") || strings.Contains(d.Headers.MediaType(), "json")):
		d.Body = []byte("{}")
	}
	if err != nil {
		return d, err
	}
	return params.Apply(d, args, action)
}

// readInputJSON reads parameters, not bytes, so it takes any encoding and writes compact JSON.
func (a *app) readInputJSON(value string) ([]byte, error) {
	data := []byte(value)
	if !strings.HasPrefix(strings.TrimSpace(value), "{") {
		var err error
		if data, err = files.Read(strings.TrimPrefix(value, "file://"), a.stdin); err != nil {
			return nil, err
		}
	}
	root, err := jsontree.Parse(text.Decode(data))
	if err != nil {
		return nil, model.Problemf("--cli-input-json is not valid JSON: %w", err).WithHint("mend it, or send it as it is with -d @FILE")
	}
	compact := root.JSON()
	if !utf8.Valid(compact) {
		return nil, model.Problemf("--cli-input-json is not UTF-8").WithHint("save the file as UTF-8, or send it as it is with -d @FILE")
	}
	return compact, nil
}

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
