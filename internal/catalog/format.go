package catalog

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/files"
)

// A catalogue directory holds:
//
//	index.tsv                a line for each version: service, version, host, actions
//	SERVICE-VERSION.gz       a line for each type: its name, then Field:type for
//	                         each field, with [] for a list and ! if required;
//	                         an action's input is the type @Action
//	SERVICE-VERSION.docs.gz  JSON descriptions by "Type" and "Type.Field"; imports only
const indexFile = "index.tsv"

// Source is one version of a service as an importer reads it.
type Source struct {
	Service
	types map[string][]Param
	docs  map[string]Doc
}

// encodeTypes keeps only the types that some action's input reaches.
func (s Source) encodeTypes() []byte {
	reached := map[string]bool{}
	var reach func(name string)
	reach = func(name string) {
		if fields, ok := s.types[name]; ok && !reached[name] {
			reached[name] = true
			for _, field := range fields {
				reach(field.Type)
			}
		}
	}
	for _, action := range s.Actions {
		reach("@" + action)
	}
	var out bytes.Buffer
	for _, name := range slices.Sorted(maps.Keys(reached)) {
		out.WriteString(name)
		for _, p := range s.types[name] {
			out.WriteString("\t" + p.Name + ":" + p.TypeName())
			if p.Required {
				out.WriteByte('!')
			}
		}
		out.WriteByte('\n')
	}
	maps.DeleteFunc(s.docs, func(key string, _ Doc) bool {
		owner, _, _ := strings.Cut(key, ".")
		return !reached[owner] && owner[0] != '@'
	})
	return out.Bytes()
}

// Write adds sources to the catalogue in dir. The index goes last, so that an
// interrupted import leaves a catalogue that works.
func Write(dir string, sources []Source, withDocs bool) error {
	old, _ := os.ReadFile(filepath.Join(dir, indexFile)) // absent before the first import
	services := ParseIndex(string(old))
	for _, s := range sources {
		base := filepath.Join(dir, s.Name+"-"+s.Version)
		if err := writeCompressed(base+".gz", s.encodeTypes()); err != nil {
			return err
		}
		if withDocs {
			docs, _ := json.Marshal(s.docs) // strings always marshal
			if err := writeCompressed(base+".docs.gz", docs); err != nil {
				return err
			}
		}
		services = slices.DeleteFunc(services, func(other Service) bool { return other.Name == s.Name && other.Version == s.Version })
		services = append(services, s.Service)
	}
	var index bytes.Buffer
	for _, s := range merge(services) {
		fmt.Fprintf(&index, "%s\t%s\t%s\t%s\n", s.Name, s.Version, s.Host, strings.Join(s.Actions, " "))
	}
	return files.ReplaceWith(filepath.Join(dir, indexFile), index.Bytes())
}

func writeCompressed(path string, data []byte) error {
	return files.Replace(path, func(w io.Writer) error {
		compressor, _ := gzip.NewWriterLevel(w, gzip.BestCompression) // the level is valid
		if _, err := compressor.Write(data); err != nil {
			return err
		}
		return compressor.Close()
	})
}
