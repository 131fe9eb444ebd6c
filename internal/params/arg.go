// Package params turns parameters as people type them into a request's JSON,
// flat or multipart form, and carries them between those forms.
package params

import (
	"encoding/base64"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

// Syntax is the way in which a parameter was written.
type Syntax int

// The ways to write a parameter.
const (
	Text  Syntax = iota // Name=text
	JSON                // Name:=JSON
	File                // Name@FILE
	TCCLI               // --Name value…
)

// Arg is one parameter of a command line.
type Arg struct {
	Name   string
	Syntax Syntax
	// Values has one member, except after tccli's --cli-unfold-argument. For a
	// File it is the path, and Content is the file.
	Values  []string
	Content []byte
}

// ParseArg reads Name=text, Name:=JSON or Name@FILE.
func ParseArg(arg string, readFile func(string) ([]byte, error)) (Arg, error) {
	i := strings.IndexAny(arg, "=@")
	if i <= 0 || arg[:i] == ":" {
		return Arg{}, model.Problemf("%q is not a parameter", text.Clip(arg, 40)).WithHint("write Name=text, Name:=JSON or Name@FILE")
	}
	a := Arg{Name: arg[:i], Values: []string{arg[i+1:]}}
	var err error
	if arg[i] == '@' {
		a.Syntax = File
		a.Content, err = readFile(a.Values[0])
	} else if name, ok := strings.CutSuffix(a.Name, ":"); ok {
		a.Name, a.Syntax = name, JSON
	}
	return a, err
}

func (a Arg) fileName() string { return filepath.Base(a.Values[0]) }

// typeOf follows a dotted name through the action's input.
func typeOf(action *catalog.Action, name string) catalog.Param {
	p := action.Input()
	for segment := range strings.SplitSeq(name, ".") {
		p = p.Child(segment)
	}
	return p
}

// value returns the argument as JSON of the type that p asks for.
func (a Arg) value(p catalog.Param) (*jsontree.Node, error) {
	if a.Syntax == File {
		return &jsontree.Node{Kind: jsontree.String, Raw: quotedBase64(a.Content)}, nil
	}
	for _, value := range a.Values {
		if !utf8.ValidString(value) {
			return nil, model.Problemf("the value of %s is not UTF-8, so JSON cannot hold it", a.Name).WithHint("set the terminal to UTF-8, or send exact bytes with -d @FILE")
		}
	}
	first := strings.Join(a.Values[:min(1, len(a.Values))], "")
	opens := strings.IndexAny(strings.TrimSpace(first), "[{") == 0 && len(a.Values) == 1
	if a.Syntax == JSON || opens && p.Kind() >= jsontree.Array {
		n, err := jsontree.Parse([]byte(first))
		if err != nil {
			return nil, model.Problemf("the value of %s is not valid JSON: %w", a.Name, err).WithHint("put JSON in single quotes for the shell, or write " + a.Name + ".0=…")
		}
		return n, nil
	}
	if n, err := jsontree.Parse([]byte(first)); err == nil && opens && a.Syntax == TCCLI && p.Kind() == jsontree.Null {
		return n, nil
	}
	if !p.List && len(a.Values) == 1 {
		return scalar(first, p), nil
	}
	list := &jsontree.Node{Kind: jsontree.Array}
	for _, value := range a.Values {
		list.Children = append(list.Children, scalar(value, p.Item()))
	}
	return list, nil
}

// quotedBase64 builds the string in place, since a file may be most of 10 MB.
func quotedBase64(data []byte) string {
	var out strings.Builder
	out.Grow(base64.StdEncoding.EncodedLen(len(data)) + 2)
	out.WriteByte('"')
	encoder := base64.NewEncoder(base64.StdEncoding, &out)
	_, _ = encoder.Write(data) // a Builder cannot fail
	_ = encoder.Close()
	out.WriteByte('"')
	return out.String()
}

// scalar keeps text that does not fit its type as a string, for the catalogue's
// check to warn about.
func scalar(value string, p catalog.Param) *jsontree.Node {
	switch lower := strings.ToLower(value); {
	case p.Kind() == jsontree.Boolean && (lower == "true" || lower == "false"):
		return &jsontree.Node{Kind: jsontree.Boolean, Raw: lower}
	case p.Kind() == jsontree.Number:
		if n, err := jsontree.Parse([]byte(value)); err == nil && n.Kind == jsontree.Number {
			return n
		}
		if n, err := strconv.ParseInt(value, 10, 64); err == nil { // 007 or +7
			return &jsontree.Node{Kind: jsontree.Number, Raw: strconv.FormatInt(n, 10)}
		}
	}
	return jsontree.NewString(value)
}
