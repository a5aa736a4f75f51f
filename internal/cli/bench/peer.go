package bench

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"gvcsr/internal/num/kernel"
)

//go:embed peer.py
var peerScript string

// A request names a function of peer.py and its arguments. Matrices go by path.
type request struct {
	Operation string `json:"operation"`
	Dict      string `json:"dict"`
	Signals   string `json:"signals"`
	Output    string `json:"output"`
	Sparsity  int    `json:"sparsity"`
	Batch     int    `json:"batch"`
	Batches   int    `json:"batches"`
}

// A reply gives a time, or the versions of the peers, which are empty for those that are absent.
type reply struct {
	Seconds                     float64
	NumPy, BLAS, Sklearn, SPAMS string
}

// A peer is a Python process that times NumPy, scikit-learn and SPAMS on one thread.
// It stays alive, so that its runs interleave with ours and no import is timed.
type peer struct {
	cmd     *exec.Cmd
	in      io.WriteCloser
	out     *json.Decoder
	said    bytes.Buffer
	version reply
}

func startPeer(ctx context.Context, python, coreType string) (*peer, error) {
	p := &peer{cmd: exec.CommandContext(ctx, python, "-c", peerScript)}
	p.cmd.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "MKL_NUM_THREADS=1")
	if coreType != "" {
		p.cmd.Env = append(p.cmd.Env, "OPENBLAS_CORETYPE="+coreType)
	}
	p.cmd.Stderr = &p.said
	in, inErr := p.cmd.StdinPipe()
	out, outErr := p.cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	p.in, p.out = in, json.NewDecoder(out)
	return p, p.cmd.Start()
}

func (p *peer) ask(r request) (reply, error) {
	var answer reply
	err := json.NewEncoder(p.in).Encode(r)
	if err == nil {
		err = p.out.Decode(&answer)
	}
	if err != nil {
		p.stop()
		lines := strings.Split(strings.TrimSpace(p.said.String()), "\n")
		return answer, fmt.Errorf("%s failed in %s: %s (%w)", p.cmd.Path, r.Operation, lines[len(lines)-1], err)
	}
	return answer, nil
}

// timer returns a side that the peer runs and times.
func (p *peer) timer(r request) side {
	return func() (float64, error) {
		answer, err := p.ask(r)
		return answer.Seconds, err
	}
}

func (p *peer) stop() {
	_ = p.in.Close() // which ends the script's loop
	_ = p.cmd.Wait() // ask has told of any failure
}

// coreTypes lists the OpenBLAS kernels that use no wider vectors than our kernel does.
// Left to itself, an OpenBLAS older than the CPU picks a slow one, and so may an
// OPENBLAS_CORETYPE that a site has set for its oldest machine.
func coreTypes() []string {
	switch kernel.Name() {
	case "avx512":
		return []string{"SkylakeX", "Haswell", "Zen"}
	case "avx2":
		return []string{"Haswell", "Zen"}
	}
	return []string{""}
}

// fastestPeer starts a peer for each kernel, and keeps the one that is fastest at the probe.
func fastestPeer(ctx context.Context, python string, probe request) (*peer, error) {
	var peers []*peer
	var sides []side
	var best *peer
	defer func() {
		for _, p := range peers {
			if p != best {
				p.stop()
			}
		}
	}()
	for _, coreType := range coreTypes() {
		p, err := startPeer(ctx, python, coreType)
		if err != nil {
			return nil, err
		}
		peers, sides = append(peers, p), append(sides, p.timer(probe))
	}
	times, err := interleave(3, sides...)
	if err != nil {
		return nil, err
	}
	winner := 0
	for i := range peers {
		if times[i].best() < times[winner].best() {
			winner = i
		}
	}
	if peers[winner].version, err = peers[winner].ask(request{Operation: "describe"}); err != nil {
		return nil, err
	}
	best = peers[winner]
	return best, nil
}

// findPython returns the first interpreter that has NumPy. Debian's packages
// belong to /usr/bin/python3, which another python3 may hide.
func findPython(ctx context.Context) (string, bool) {
	for _, python := range []string{"python3", "/usr/bin/python3", "python"} {
		if exec.CommandContext(ctx, python, "-c", "import numpy").Run() == nil {
			return python, true
		}
	}
	return "", false
}
