package bench

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"gvcsr/baselines/coders"
	"gvcsr/internal/process"
)

// cold times gvcsr code as a user meets it. SPAMS runs in a Python that has already started.
func (p *problem) cold(ctx context.Context) ([]row, error) {
	if p.Program == "" {
		return []row{{what: "cold code ÷ ormp", absent: "no gvcsr program"}}, nil
	}
	const dense, compact, solver, spams, spamsWithFiles = 0, 1, 2, 3, 4
	sides := []side{
		dense:   p.command(ctx, "codes.npy"),
		compact: p.command(ctx, "codes.npz", "-sparse"),
		solver:  p.coding(ctx, 1, coders.ORMP{Sparsity: sparsity}, p.image),
	}
	if p.peers().SPAMS != "" {
		files := p.request("spams_files")
		files.Output = p.path("spams-codes")
		sides = append(sides, p.peer.timer(p.request("spams_omp")), p.peer.timer(files))
	}
	times, err := interleave(p.Repeats, sides...)
	if err != nil {
		return nil, err
	}
	ratio := func(what string, a, b int) row {
		if a >= len(times) {
			return row{what: what, absent: "no SPAMS"}
		}
		return row{what: what, a: times[a], b: times[b]}
	}
	return []row{
		ratio("cold code with ormp ÷ its solver", dense, solver),
		ratio("SPAMS OMP ÷ cold code", spams, dense),
		ratio("SPAMS OMP ÷ cold code -sparse", spams, compact),
		ratio("SPAMS OMP with the same reading and writing ÷ cold code", spamsWithFiles, dense),
	}, nil
}

// command returns a side that runs gvcsr code on one core, from the process's start to its end.
func (p *problem) command(ctx context.Context, output string, flags ...string) side {
	output = filepath.Join(p.dir, output)
	args := []string{
		"code", "-dict", p.path("dict"), "-method", "ormp", "-set", "sparsity=" + strconv.Itoa(sparsity),
		"-jobs", "1", "-o", output, p.path("signals"),
	}
	env := append(os.Environ(), "GOMAXPROCS=1")
	call := process.Command{Program: p.Program, Args: append(args, flags...), Env: env, Limit: timeLimit}
	return func() (float64, error) {
		start := time.Now()
		if _, err := call.Run(ctx); err != nil {
			return 0, err
		}
		seconds := time.Since(start).Seconds()
		return seconds, os.Remove(output)
	}
}
