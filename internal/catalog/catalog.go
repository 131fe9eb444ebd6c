// Package catalog knows Tencent Cloud's services, actions and parameters. It
// advises and never blocks. The embedded facts are in data/, and what the user
// imports lies over them in the same format; see format.go.
package catalog

import (
	"cmp"
	"embed"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/tcsig/tcsig/internal/match"
)

var (
	//go:embed data/index.tsv
	embeddedIndex string
	//go:embed data/*.gz
	embeddedTypes embed.FS
)

// Service is one version of a service.
type Service struct {
	Name, Version, Host string
	Actions             []string
}

// layer is one source of facts.
type layer struct {
	index func() string
	files fs.FS
}

// Catalog reads nothing until it is asked, and then one service at a time.
type Catalog struct {
	layers []layer // the later wins

	mu      sync.Mutex
	schemas map[string]*schema
}

// CacheDir returns where imports are kept, or "" if there is no such place.
func CacheDir() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "tcsig", "catalog-v1")
}

// Open returns the embedded catalogue, with the imports in cacheDir if that is not "".
func Open(cacheDir string) *Catalog {
	data, _ := fs.Sub(embeddedTypes, "data") // the name is valid
	c := &Catalog{layers: []layer{{func() string { return embeddedIndex }, data}}, schemas: map[string]*schema{}}
	if cacheDir != "" {
		c.layers = append(c.layers, layer{files: os.DirFS(cacheDir), index: sync.OnceValue(func() string {
			index, _ := os.ReadFile(filepath.Join(cacheDir, indexFile)) // most users have imported nothing
			return string(index)
		})})
	}
	return c
}

// Alias returns a service's own name, given tccli's.
func Alias(service string) string {
	if service == "autoscaling" {
		return "as"
	}
	return service
}

// Services returns every version of every service, by name and then newest first.
func (c *Catalog) Services() []Service {
	var all []Service
	for _, l := range c.layers {
		all = append(all, parseIndex(l.index())...)
	}
	return merge(all)
}

// Names returns the name of each service.
func (c *Catalog) Names() (names []string) {
	for _, l := range c.layers {
		for line := range strings.Lines(l.index()) {
			if name, _, ok := strings.Cut(line, "\t"); ok {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Versions returns the versions of one service, newest first.
func (c *Catalog) Versions(service string) []Service {
	var all []Service
	for _, l := range c.layers {
		all = append(all, parseIndex(linesOf(l.index(), service))...)
	}
	return merge(all)
}

func merge(services []Service) (merged []Service) {
	slices.SortStableFunc(services, func(a, b Service) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(b.Version, a.Version)) })
	for _, s := range services {
		if last := len(merged) - 1; last >= 0 && merged[last].Name == s.Name && merged[last].Version == s.Version {
			merged[last].Actions = slices.Compact(slices.Sorted(slices.Values(append(merged[last].Actions, s.Actions...))))
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// Find returns an action in the given version, or with "" in the newest version
// that has it. It returns nil if there is none.
func (c *Catalog) Find(service, action, version string) *Action {
	for _, s := range c.Versions(service) {
		if (version == "" || version == s.Version) && slices.Contains(s.Actions, action) {
			return &Action{Service: service, Version: s.Version, Name: action, Host: s.Host, catalog: c}
		}
	}
	return nil
}

// Explain says why Find found nothing, with the nearest names.
func (c *Catalog) Explain(service, action, version string) string {
	versions := c.Versions(service)
	if len(versions) == 0 {
		return "the catalogue has no service " + service + match.DidYouMean(service, c.Names())
	}
	if other := c.Find(service, action, ""); other != nil {
		return "the catalogue has " + action + " in version " + other.Version + ", not in " + version
	}
	var actions []string
	for _, s := range versions {
		actions = append(actions, s.Actions...)
	}
	return "the catalogue has no action " + action + " in " + service + match.DidYouMean(action, actions)
}

// Entry is an action in the newest version that has it.
type Entry struct {
	Service string `json:"service"`
	Action  string `json:"action"`
	Version string `json:"version"`
}

// Entries returns every action once.
func (c *Catalog) Entries() []Entry {
	entries := make([]Entry, 0, 16<<10)
	for _, s := range c.Services() {
		first := len(entries)
		for first > 0 && entries[first-1].Service == s.Name {
			first--
		}
		newer := entries[first:]
		for _, action := range s.Actions {
			if !slices.ContainsFunc(newer, func(e Entry) bool { return e.Action == action }) {
				entries = append(entries, Entry{s.Name, action, s.Version})
			}
		}
	}
	return entries
}

// Label returns the text by which an entry is searched and shown.
func (e Entry) Label() string { return e.Service + " " + e.Action }

// Labels returns the label of each entry.
func Labels(entries []Entry) []string {
	labels := make([]string, len(entries))
	for i, e := range entries {
		labels[i] = e.Label()
	}
	return labels
}
