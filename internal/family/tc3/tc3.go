// Package tc3 is the family of TC3-HMAC-SHA256: API 3.0 and CloudBase.
package tc3

import (
	"github.com/tcsig/tcsig/internal/family"
)

// API3 returns the scheme tc3.
func API3() family.Family { return family.Family{Diagnose: diagnose} }

// CloudBase returns the scheme cloudbase.
func CloudBase() family.Family { return family.Family{Diagnose: diagnose} }
