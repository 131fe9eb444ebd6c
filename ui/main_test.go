package ui

import (
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"
)

// TestMain keeps every test from the network and from the user's files: a key can
// fetch descriptions, which would take npm's registry, npm itself or an installed tccli.
func TestMain(m *testing.M) {
	registry := httptest.NewServer(http.NotFoundHandler())
	defer registry.Close()
	home, err := os.MkdirTemp("", "tcsig-ui-")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(home)
	for name, value := range map[string]string{
		"npm_config_registry": registry.URL, "PATH": home, "HOME": home, "XDG_CACHE_HOME": home, "LocalAppData": home, "TCSIG_LANG": "en",
	} {
		if err := os.Setenv(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}
