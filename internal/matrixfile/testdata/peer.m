% Octave's side of peers_test.go: checks the files ours-*, then writes good-* and bad-* into the working directory.

for path = glob('ours-*.mat')'
  load(path{1}, 'A');
  assert(issparse(A), !isempty(strfind(path{1}, 'sparse')));
  assert(full(A), [1 0 3; 4 0 -0.1] * isempty(strfind(path{1}, 'zero')));
  disp(path{1});
end

X = [1 0 3; 4 0 6];
note = 'text'; info.a = 1; z = X * 1i; cube = ones(2, 2, 2); cells = {1, 'a'};
for version = {'-v6', '-v7'}
  for kind = {'double', 'single', 'int8', 'int16', 'int32', 'int64', 'uint8', 'uint16', 'uint32', 'uint64', 'sparse'}
    S = feval(kind{1}, X);
    save(version{1}, ['good-' kind{1} version{1} '.mat'], 'S');
  end
  save(version{1}, ['several' version{1} '.mat'], 'note', 'info', 'cells', 'z', 'X', 'cube');
end

save('bad-text format.mat', 'X');
for kind = {'double', 'sparse'}
  S = feval(kind{1}, X);
  save('-v4', ['good-' kind{1} '-v4.mat'], 'S');
end
save('-v4', 'several-v4.mat', 'note', 'z', 'X');

save('-binary', 'bad-binary format.mat', 'X');
save('-ascii', 'bad-flag -v7.mat', 'X');
save('-zip', 'bad-gzip.mat', 'X');
save('-v7', 'bad-cell array.mat', 'cells');
save('-v7', 'bad--struct.mat', 'info');
save('-v7', 'bad-it is text.mat', 'note');
save('-v7', 'bad-it is complex.mat', 'z');
save('-v7', 'bad-3 dimensions.mat', 'cube');
