package catalog

import "slices"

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
