package catalog

import (
	"slices"
	"sync"
)

// Action is an action that the catalogue has. A nil *Action has no parameters.
type Action struct {
	Service, Version, Name, Host string

	catalog *Catalog
	facts   Facts
}

// Entry returns the action as lists name it.
func (a *Action) Entry() Entry { return Entry{Service: a.Service, Action: a.Name, Version: a.Version} }

// Input returns the action's input as one object.
func (a *Action) Input() Param {
	if a == nil {
		return Param{}
	}
	return Param{Type: InputMark + a.Name, schema: a.version().inputs()}
}

// Output returns the contents of the reply's Response as one object. Its type is
// unknown for an action that only an import of format 1 has.
func (a *Action) Output() Param {
	if a == nil {
		return Param{}
	}
	output := Param{Type: OutputMark + a.Name, schema: a.version().outputs()}
	if output.Fields() == nil {
		return Param{}
	}
	return output
}

// version is one version of a service. Signing needs only its inputs, so each
// part is read on first use.
type version struct {
	inputs, outputs func() *schema
	doc             func(key string) Doc
}

func (a *Action) version() *version {
	state, base := a.catalog.state.Load(), a.Service+"-"+a.Version
	if v, ok := state.versions.Load(base); ok {
		return v.(*version)
	}
	v := &version{doc: a.catalog.docReader(state.layers(), base)}
	read := func(suffixes ...string) func() *schema {
		return sync.OnceValue(func() *schema {
			s := &schema{version: v, parsed: map[string][]Param{}}
			for _, l := range state.layers() {
				for _, suffix := range suffixes {
					s.tables = append(s.tables, table(ReadFile(l.files, base+suffix)))
				}
			}
			return s
		})
	}
	v.inputs, v.outputs = read(InputsSuffix), read(OutputsSuffix, InputsSuffix)
	stored, _ := state.versions.LoadOrStore(base, v)
	return stored.(*version)
}

// schema is types, in every layer.
type schema struct {
	version *version
	tables  []table

	mu     sync.Mutex
	parsed map[string][]Param
}

// fields joins a type's fields from every layer, so that an older import hides nothing.
func (s *schema) fields(typeName string) []Param {
	s.mu.Lock()
	defer s.mu.Unlock()
	params, done := s.parsed[typeName]
	if done {
		return params
	}
	for _, t := range s.tables {
		for _, column := range t.row(typeName) {
			p, ok := parseParam(column)
			if !ok {
				continue
			}
			p.owner, p.schema = typeName, s
			if i := slices.IndexFunc(params, func(known Param) bool { return known.Name == p.Name }); i >= 0 {
				p.Secret = p.Secret || params[i].Secret
				params[i] = p
			} else {
				params = append(params, p)
			}
		}
	}
	s.parsed[typeName] = params
	return params
}
