package catalog

import (
	"encoding/json"
	"slices"
	"strings"
	"sync"

	"github.com/tcsig/tcsig/internal/jsontree"
)

// Action is an action that the catalogue has. A nil *Action has no parameters.
type Action struct {
	Service, Version, Name, Host string

	catalog *Catalog
}

// Param is a parameter, or a field of one. The zero Param is of unknown type.
type Param struct {
	Name string
	// Type is string, number, integer, float, boolean, or the name of an object type.
	Type           string
	List, Required bool

	owner  string
	schema *schema
}

// schema is the types of one version of a service, in every layer.
type schema struct {
	texts []string
	docs  func() map[string]Doc

	mu     sync.Mutex
	parsed map[string][]Param
}

func (c *Catalog) schema(service, version string) *schema {
	c.mu.Lock()
	defer c.mu.Unlock()
	base := service + "-" + version
	if c.schemas[base] == nil {
		s := &schema{parsed: map[string][]Param{}}
		for _, l := range c.layers {
			s.texts = append(s.texts, readCompressed(l.files, base+".gz"))
		}
		s.docs = sync.OnceValue(func() (docs map[string]Doc) {
			_ = json.Unmarshal([]byte(readCompressed(c.layers[len(c.layers)-1].files, base+".docs.gz")), &docs) // only imports have them
			return docs
		})
		c.schemas[base] = s
	}
	return c.schemas[base]
}

// fields joins a type's fields from every layer, so that an older import hides nothing.
func (s *schema) fields(typeName string) []Param {
	s.mu.Lock()
	defer s.mu.Unlock()
	params, done := s.parsed[typeName]
	if done {
		return params
	}
	for _, text := range s.texts {
		for _, p := range parseFields(linesOf(text, typeName)) {
			p.owner, p.schema = typeName, s
			if i := slices.IndexFunc(params, func(known Param) bool { return known.Name == p.Name }); i >= 0 {
				params[i] = p
			} else {
				params = append(params, p)
			}
		}
	}
	s.parsed[typeName] = params
	return params
}

// Entry returns the action as lists name it.
func (a *Action) Entry() Entry { return Entry{Service: a.Service, Action: a.Name, Version: a.Version} }

// Input returns the action's input as one object.
func (a *Action) Input() Param {
	if a == nil {
		return Param{}
	}
	return Param{Type: "@" + a.Name, schema: a.catalog.schema(a.Service, a.Version)}
}

// Doc returns the action's description and example, if they were imported.
func (a *Action) Doc() Doc {
	if a == nil {
		return Doc{}
	}
	return a.Input().schema.docs()["@"+a.Name]
}

// Doc returns the parameter's description and example, if they were imported.
func (p Param) Doc() Doc {
	if p.schema == nil {
		return Doc{}
	}
	return p.schema.docs()[p.owner+"."+p.Name]
}

// TypeName returns the type as it is shown, such as Filter[].
func (p Param) TypeName() string {
	if p.List {
		return p.Type + "[]"
	}
	return p.Type
}

// Kind returns the JSON kind of the parameter, or Null if that is unknown.
func (p Param) Kind() jsontree.Kind {
	switch {
	case p.List:
		return jsontree.Array
	case p.Type == "":
		return jsontree.Null
	case p.Type == "string":
		return jsontree.String
	case p.Type == "boolean":
		return jsontree.Boolean
	case p.Type == "number" || p.Type == "integer" || p.Type == "float":
		return jsontree.Number
	}
	return jsontree.Object
}

// Item returns the type of a list's members, and any other type unchanged.
func (p Param) Item() Param {
	p.List = false
	return p
}

// Fields returns the fields of an object, or of a list's objects.
func (p Param) Fields() []Param {
	if p.schema == nil || p.Item().Kind() != jsontree.Object {
		return nil
	}
	return p.schema.fields(p.Type)
}

// Child returns a field or, for a list, its member. It is the zero Param if unknown.
func (p Param) Child(name string) Param {
	if p.List {
		if name == "" || strings.Trim(name, "0123456789") != "" {
			return Param{}
		}
		return p.Item()
	}
	for _, field := range p.Fields() {
		if field.Name == name {
			return field
		}
	}
	return Param{}
}

// Skeleton returns an empty value of the type, with its required fields.
func (p Param) Skeleton() *jsontree.Node { return p.skeleton(nil) }

func (p Param) skeleton(within []string) *jsontree.Node {
	n := &jsontree.Node{Kind: p.Kind(), Key: p.Name}
	if slices.Contains(within, p.Type) { // a type that holds itself stops here, empty
		return n
	}
	switch n.Kind {
	case jsontree.Array:
		n.Children = []*jsontree.Node{p.Item().skeleton(within)}
	case jsontree.Object:
		for _, field := range p.Fields() {
			if field.Required {
				n.Children = append(n.Children, field.skeleton(append(within, p.Type)))
			}
		}
	case jsontree.String:
		n.Raw = `""`
	case jsontree.Number:
		n.Raw = "0"
	case jsontree.Boolean:
		n.Raw = "false"
	case jsontree.Null:
	}
	return n
}
