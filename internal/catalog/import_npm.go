package catalog

import (
	"errors"
	"iter"
	"regexp"
	"strings"
)

// readNPM reads the generated files that start with base, such as cvm_models.d.ts.
// They are regular enough to be read by the line.
func (s *Source) readNPM(base string) error {
	var texts [3]string
	for i, suffix := range [...]string{"_client.js", "_client.d.ts", "_models.d.ts"} {
		data, err := readText(base + suffix)
		if err != nil {
			return err
		}
		texts[i] = string(data)
	}
	constructor := regexp.MustCompile(`super\("([^"]+)", "(\d{4}-\d\d-\d\d)"`).FindStringSubmatch(texts[0])
	if constructor == nil {
		return errors.New("the client names no host and version")
	}
	s.Host, s.Version = constructor[1], constructor[2]
	s.readModels(texts[2])
	method := regexp.MustCompile(`^(\w+)\(req\??: (\w+)`)
	for line, comment := range declarations(texts[1]) {
		m := method.FindStringSubmatch(line)
		if m == nil {
			continue
		}
		input := "@" + m[1]
		s.Actions, s.types[input], s.docs[input] = append(s.Actions, m[1]), s.types[m[2]], Doc{Description: comment}
		for _, field := range s.types[input] {
			s.docs[input+"."+field.Name] = s.docs[m[2]+"."+field.Name]
		}
	}
	return nil
}

func (s *Source) readModels(source string) {
	owner := ""
	for line, comment := range declarations(source) {
		if rest, ok := strings.CutPrefix(line, "export interface "); ok {
			owner, _, _ = strings.Cut(rest, " ")
			s.types[owner] = nil
			continue
		}
		name, kind, isField := strings.Cut(strings.TrimSuffix(line, ";"), ": ")
		if !isField || owner == "" {
			continue
		}
		name, optional := strings.CutSuffix(name, "?")
		kind, list := strings.CutPrefix(kind, "Array<")
		kind, _, _ = strings.Cut(strings.TrimSuffix(kind, ">"), " |") // "number | bigint"
		s.types[owner] = append(s.types[owner], Param{Name: name, Type: kind, List: list, Required: !optional})
		s.docs[owner+"."+name] = Doc{Description: comment}
	}
}

// declarations yields each line of code with the comment that precedes it.
func declarations(source string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		var comment strings.Builder
		inComment := false
		for line := range strings.Lines(source) {
			switch line = strings.TrimSpace(line); {
			case inComment || strings.HasPrefix(line, "/*"):
				line, closed := strings.CutSuffix(line, "*/")
				if !inComment {
					line = strings.TrimLeft(line, "/*")
				}
				comment.WriteString(strings.TrimPrefix(line, "* ") + "\n")
				inComment = !closed
			case !yield(line, plain(comment.String())):
				return
			default:
				comment.Reset()
			}
		}
	}
}
