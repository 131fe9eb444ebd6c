package catalog

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/tcsig/tcsig/internal/jsontree"
)

type tccliAPI struct {
	Actions map[string]struct{ Document, Input string }
	Objects map[string]struct{ Members []tccliMember }
}

type tccliMember struct {
	Name, Type, Member, Document string
	Example                      json.RawMessage
	Required                     bool
}

type tccliExamples struct {
	Actions map[string][]struct{ Input string }
}

func (s *Source) readTCCLI(dir string) error {
	data, err := readText(filepath.Join(dir, "api.json"))
	if err != nil {
		return err
	}
	var api tccliAPI
	if err := json.Unmarshal(data, &api); err != nil {
		return fmt.Errorf("api.json: %w", err)
	}
	var examples tccliExamples
	if data, err := readText(filepath.Join(dir, "examples.json")); err == nil {
		_ = json.Unmarshal(data, &examples) // examples are optional
	}
	addType := func(name string, members []tccliMember) {
		s.types[name] = nil
		for _, m := range members {
			_, isObject := api.Objects[m.Member]
			s.types[name] = append(s.types[name], Param{Name: m.Name, Type: tccliType(m.Member, isObject), List: m.Type == "list", Required: m.Required})
			example, _ := jsontree.Parse(m.Example)
			s.docs[name+"."+m.Name] = Doc{Description: plain(m.Document), Example: example.Text()}
		}
	}
	for name, object := range api.Objects {
		addType(name, object.Members)
	}
	for name, action := range api.Actions {
		s.Actions = append(s.Actions, name)
		addType("@"+name, api.Objects[action.Input].Members)
		doc := Doc{Description: plain(action.Document)}
		if list := examples.Actions[name]; len(list) > 0 {
			doc.Example = strings.TrimSpace(list[0].Input)
			if _, body, ok := strings.Cut(strings.ReplaceAll(doc.Example, "\r\n", "\n"), "\n\n"); ok {
				doc.Example = body
			}
		}
		s.docs["@"+name] = doc
	}
	return nil
}

func tccliType(member string, isObject bool) string {
	switch lower := strings.ToLower(member); {
	case isObject:
		return member
	case strings.HasPrefix(lower, "int") || strings.HasPrefix(lower, "uint"):
		return "integer"
	case lower == "float" || lower == "double":
		return "float"
	case strings.HasPrefix(lower, "bool"):
		return "boolean"
	}
	return "string" // dates, times and binary are written as strings
}
