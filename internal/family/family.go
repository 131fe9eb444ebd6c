// Package family says what a family of schemes supplies. Each family has a
// package below this one, and the package registry lists them.
package family

import (
	"github.com/tcsig/tcsig/internal/diagnose/search"
)

// Family is what a scheme needs besides its signer and its traits.
type Family struct {
	// Diagnose starts on a request whose Req and Claim are set.
	Diagnose func(*search.Subject) search.Family
}
