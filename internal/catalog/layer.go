package catalog

import (
	"embed"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// The files of a layer. Each is a table, and those that end in .gz are compressed.
// docs/catalogue.md gives their columns.
const (
	IndexFile = "index.tsv"
	FactsFile = "facts.tsv"
	// These follow SERVICE-VERSION.
	InputsSuffix  = ".gz"
	OutputsSuffix = ".out.gz"
	// CurrentFile, in the cache, names the folder of the layer that imports write.
	CurrentFile = "current"
)

// The first character of a key that stands for an action and not for a type.
const (
	InputMark  = "@"
	OutputMark = "="
	PagingMark = "%"
)

// DocsFile names the descriptions of one version of a service.
func DocsFile(base, language string) string { return base + "." + language + ".gz" }

// SummariesFile names the summaries of all actions.
func SummariesFile(language string) string { return "summaries." + language + ".tsv" }

var (
	//go:embed data/index.tsv
	embeddedIndex string
	//go:embed data/facts.tsv
	embeddedFacts string
	//go:embed data/*.gz
	embeddedTypes embed.FS
)

// layer is one source of facts: the embedded data, an import of format 1, or the
// current import.
type layer struct {
	files        fs.FS
	index, facts func() table
}

func embeddedLayer() layer {
	data, _ := fs.Sub(embeddedTypes, "data") // the name is valid
	return layer{data, func() table { return table(embeddedIndex) }, func() table { return table(embeddedFacts) }}
}

func folderLayer(dir string) layer {
	files := os.DirFS(dir)
	once := func(name string) func() table {
		return sync.OnceValue(func() table { return table(ReadFile(files, name)) })
	}
	return layer{files, once(IndexFile), once(FactsFile)}
}

// baseLayers returns the layers that no import changes.
func baseLayers(cacheDir string) []layer {
	layers := []layer{embeddedLayer()}
	if cacheDir != "" {
		if old := folderLayer(cacheDir); old.index() != "" {
			layers = append(layers, old)
		}
	}
	return layers
}

// BaseTexts returns a reader of the layers under the current import: it gives a
// file's text in each, the lowest first.
func BaseTexts(cacheDir string) func(name string) []string {
	layers := baseLayers(cacheDir)
	return func(name string) (texts []string) {
		for _, l := range layers {
			if name == IndexFile {
				texts = append(texts, string(l.index()))
			} else {
				texts = append(texts, ReadFile(l.files, name))
			}
		}
		return texts
	}
}

// CacheDir returns where imports are kept, or "" if there is no such place.
func CacheDir() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "tcsig", "catalog-v1")
}

// CurrentDir returns the folder of the current import, or "".
func CurrentDir(cacheDir string) string {
	if cacheDir == "" {
		return ""
	}
	data, _ := os.ReadFile(filepath.Join(cacheDir, CurrentFile)) // most users have imported nothing
	name := strings.TrimSpace(string(data))
	if !filepath.IsLocal(name) {
		return ""
	}
	return filepath.Join(cacheDir, name)
}
