package cli

import (
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func (a *app) fillBody(d model.Draft, t target, f *requestFlags, action *catalog.Action) (model.Draft, error) {
	args, err := f.parseParams(t.params)
	if err != nil {
		return d, err
	}
	hasData := f.set.Changed("data")
	switch complete := signing.Complete(d); {
	case hasData && (f.multipart || f.inputJSON != "" || len(args) > 0 && !complete.IsFlat() && !complete.Scheme.Has(model.Objects)):
		return d, model.Problemf("-d gives the whole body, so parameters, --multipart and --cli-input-json cannot be added to it").WithHint("use one or the other")
	case t.existing && (f.multipart || len(args) > 0 && strings.HasPrefix(d.Headers.MediaType(), "multipart/")):
		return d, model.Problemf("a captured or recorded request cannot be made multipart, or have its parts changed").
			WithHint("send it as it is, or write it anew: SERVICE ACTION --multipart Name=text Name@FILE")
	case f.multipart && (complete.IsFlat() || complete.Scheme.Has(model.Objects)):
		return d, model.Problemf("--multipart needs a request with a body").WithHint("use the tc3 scheme with POST")
	case f.multipart:
		return params.Multipart(d, args, action)
	case hasData:
		if d.Body, d.Params = []byte(f.data), nil; strings.HasPrefix(f.data, "@") {
			d.Body, err = f.readFile(f.data[1:])
		}
		if t.existing && complete.IsFlat() {
			d.Query = ""
		}
	case f.inputJSON != "":
		d.Body, err = f.readInputJSON(f.inputJSON)
	case !t.existing && complete.Scheme.Has(model.JSONBody) && !complete.IsFlat() && (len(args) > 0 || !d.Headers.Has("Content-Type") || strings.Contains(d.Headers.MediaType(), "json")):
		d.Body = []byte("{}")
	}
	if err != nil {
		return d, err
	}
	return params.Apply(d, args, action)
}

// readInputJSON reads parameters, not bytes, so it takes any encoding and writes compact JSON.
func (f *requestFlags) readInputJSON(value string) ([]byte, error) {
	data := []byte(value)
	if !strings.HasPrefix(strings.TrimSpace(value), "{") {
		var err error
		if data, err = f.readFile(strings.TrimPrefix(value, "file://")); err != nil {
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
