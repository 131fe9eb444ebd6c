package gateway

import (
	"crypto/sha256"
	"sync"
)

// noncesKept is how many of the latest Nonces are sure to be remembered.
const noncesKept = 250_000

// nonceSet remembers Nonces in bounded memory, by dropping the older of two generations.
type nonceSet struct {
	mu             sync.Mutex
	recent, former map[[sha256.Size]byte]struct{}
}

// add reports whether the nonce is new.
func (n *nonceSet) add(nonce string) bool {
	key := sha256.Sum256([]byte(nonce))
	n.mu.Lock()
	defer n.mu.Unlock()
	_, inRecent := n.recent[key]
	if _, inFormer := n.former[key]; inRecent || inFormer {
		return false
	}
	if n.recent == nil || len(n.recent) >= noncesKept {
		n.former, n.recent = n.recent, map[[sha256.Size]byte]struct{}{}
	}
	n.recent[key] = struct{}{}
	return true
}
