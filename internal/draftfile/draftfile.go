// Package draftfile keeps the inspector's draft between runs, without its secrets.
package draftfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

const formatVersion = 1

// State is what is kept.
type State struct {
	Draft model.Draft `json:"draft"`
	// Captured marks a draft that came from someone else's request.
	Captured bool `json:"captured,omitempty"`
	// Recent are the actions last used, the latest first.
	Recent []catalog.Entry `json:"recent,omitempty"`
}

type file struct {
	Version int `json:"v"`
	State
	export.Body
}

// Store is the draft's file.
type Store struct {
	path string
	// Saved is what the file held when it was opened, if Found.
	Saved State
	Found bool
	// Problem says why the file was not loaded.
	Problem error

	mu       sync.Mutex
	revision int
}

// Open reads the draft in dir. A file that cannot be understood is set aside,
// so that saving does not destroy it.
func Open(dir string) *Store {
	s := &Store{path: filepath.Join(dir, "draft.json")}
	data, err := os.ReadFile(s.path)
	if errors.Is(err, fs.ErrNotExist) {
		return s
	}
	var f file
	if err == nil && json.Unmarshal(text.Decode(data), &f) == nil && f.Version == formatVersion {
		s.Saved, s.Found = f.State, true
		s.Saved.Draft.Body = f.Bytes()
		return s
	}
	if os.Rename(s.path, s.path+".unread") == nil {
		s.Problem = fmt.Errorf("the last draft is damaged or from a newer tcsig; it is kept as %s.unread", s.path)
	}
	return s
}

// Save writes a state unless a later revision is on disk already. Revisions start at 1.
func (s *Store) Save(revision int, state State, secrets []string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if revision <= s.revision {
		return nil
	}
	state.Draft = redact.New(secrets...).Draft(state.Draft)
	data, err := json.Marshal(file{formatVersion, state, export.NewBody(state.Draft.Body)})
	if err == nil {
		err = files.ReplaceWith(s.path, append(data, '\n'))
	}
	if err != nil {
		return fmt.Errorf("the draft could not be saved: %w", err)
	}
	s.revision = revision
	return nil
}
