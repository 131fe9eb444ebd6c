// Package v1 is the family whose signature is a parameter: v1 and legacy.
package v1

import (
	"github.com/tcsig/tcsig/internal/family"
)

// API3 returns the scheme v1.
func API3() family.Family { return family.Family{Diagnose: diagnose} }

// Legacy returns the scheme legacy.
func Legacy() family.Family { return family.Family{Diagnose: diagnose} }
