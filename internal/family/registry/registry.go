// Package registry finds the family of a scheme.
package registry

import (
	"github.com/tcsig/tcsig/internal/family"
	"github.com/tcsig/tcsig/internal/family/tc3"
	"github.com/tcsig/tcsig/internal/family/v1"
	"github.com/tcsig/tcsig/model"
)

// Of returns what the scheme's family supplies. A scheme that is not known is
// taken for the default one.
func Of(scheme model.Scheme) family.Family {
	switch scheme {
	case model.CloudBase:
		return tc3.CloudBase()
	case model.V1:
		return v1.API3()
	case model.Legacy:
		return v1.Legacy()
	}
	return tc3.API3()
}
