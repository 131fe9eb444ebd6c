package kinds

import (
	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/model"
)

// TextInput is the input of a string field of the signer's.
func TextInput[In any](code, fix, name string, field func(*In) *string) search.Input[In] {
	return search.Input[In]{
		Mistake: search.Mistake[In]{Code: code, Slot: code, Fix: fix}, Name: name,
		Get: func(a *search.Attempt[In]) string { return *field(&a.In) },
		Set: func(a *search.Attempt[In], value string) { *field(&a.In) = value },
	}
}

// DocumentedInput returns the parameters of the request's action, or the zero
// Param if the catalogue does not have it.
func DocumentedInput(s *search.Subject) catalog.Param {
	_, service, known := model.TencentHost(s.Req.Host())
	if !known || s.Claim.Action == "" || !s.Claim.Scheme.Has(model.Catalogued) {
		return catalog.Param{}
	}
	return catalog.Open("").Find(service, s.Claim.Action, s.Claim.Version).Input()
}
