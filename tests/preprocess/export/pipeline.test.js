// glTF outputs in batches, and what a bake must never write over.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import zlib from 'node:zlib';

import { oneRing, ring } from './support/build.js';
import { backcull, bake, fails, filesIn, newFolder, run } from './support/run.js';

const small = () => oneRing({}, ring(8));
const statuses = (...words) =>
  JSON.parse(backcull('bake', '--json', ...words).stdout).assets.map(({ status }) => status);
const contentsOf = (folder) =>
  filesIn(folder).map((name) => [name, fs.readFileSync(`${folder}/${name}`)]);

function flipByte(file, place) {
  const bytes = fs.readFileSync(file);
  bytes[place < 0 ? bytes.length + place : place] ^= 1;
  fs.writeFileSync(file, bytes);
}

for (const format of ['glb', 'gltf']) {
  test(`a batch to .${format} mirrors the tree, and skips what has not changed`, () => {
    const at = newFolder();
    small().save(at('art/a.glb'));
    small().save(at('art/props/b.gltf'));
    fs.writeFileSync(at('bake.json'), JSON.stringify({ format, 'draw-cost': 0 }));
    // The outputs are inside the folder that is searched.
    const words = [at('art'), '-o', at('art/baked'), '--config', at('bake.json')];
    assert.deepEqual(statuses(...words), ['baked', 'baked']);
    assert.deepEqual(filesIn(at('art/baked/props')),
      format === 'glb' ? ['b.glb'] : ['b.bin', 'b.gltf']);
    assert.deepEqual(statuses(...words), ['skipped', 'skipped']);
    flipByte(at('art/props/b.bin'), 0);
    assert.deepEqual(statuses(...words), ['skipped', 'baked']);
    assert.deepEqual(statuses(...words, '--keep-order', 'all'), ['baked', 'baked']);
  });

  test(`a .${format} output that is damaged in any place is baked again`, () => {
    const at = newFolder();
    const [source, output] = [small().save(at('a.glb')), at(`b.${format}`)];
    const first = bake(source, output);
    const skipped = bake(source, output);
    assert.equal(skipped.status, 'skipped');
    for (const key of ['bytes', 'instances', 'meshes', 'clusters']) {
      assert.equal(skipped[key], first[key]);
    }
    const binary = format === 'glb' ? output : at('b.bin');
    const [whole, wholeBinary] = [output, binary].map((file) => fs.readFileSync(file));
    const damages = [() => flipByte(output, 50), () => flipByte(binary, 2000),
      () => flipByte(binary, -100), () => fs.truncateSync(output, 100),
      () => fs.truncateSync(binary, 1500), () => fs.rmSync(binary), () => fs.rmSync(output)];
    for (const damage of damages) {
      damage();
      assert.equal(bake(source, output).status, 'baked', String(damage));
      assert.ok(fs.readFileSync(output).equals(whole));
      assert.ok(fs.readFileSync(binary).equals(wholeBinary));
    }
  });

  test(`a write that fails leaves the earlier .${format} output whole, and nothing else`, {
    skip: process.env.BACKCULL_SYSTEM === 'windows' && 'Windows has no limit on the size of a file',
  }, () => {
    const at = newFolder();
    const output = at(`out/b.${format}`);
    bake(small().save(at('a.glb')), output);
    const earlier = contentsOf(at('out'));
    const longText = small();
    longText.json.extras = 'x'.repeat(100000);
    for (const source of [oneRing({}, ring(64)), longText]) {
      const outcome = run('bash', '-c', 'ulimit -f 50 && exec "$@"', '-', process.env.BACKCULL,
        'bake', source.save(at('a.glb')), '-o', output);
      assert.equal(outcome.status, 1);
      assert.match(outcome.stderr, /cannot write/);
      assert.deepEqual(contentsOf(at('out')), earlier);
    }
  });
}

test('outputs beside their models are not taken for models', () => {
  const at = newFolder();
  small().save(at('a.gltf'));
  assert.deepEqual(statuses(at(), '--format', 'glb'), ['baked']);
  assert.deepEqual(statuses(at(), '--format', 'glb'), ['skipped']);
});

test('an output that was moved is baked again only if its URIs would break', () => {
  const at = newFolder();
  const textured = small();
  textured.add('images', { uri: 'a.png' });
  for (const [file, status] of [[small(), 'skipped'], [textured, 'baked']]) {
    bake(file.save(at('a.glb')), at('b.glb'));
    fs.mkdirSync(at('out'), { recursive: true });
    fs.renameSync(at('b.glb'), at('out/b.glb'));
    assert.equal(bake(at('a.glb'), at('out/b.glb')).status, status);
  }
  fs.renameSync(at('out/b.glb'), at('out/b.gltf'));
  assert.equal(bake(at('a.glb'), at('out/b.gltf')).status, 'baked');
});

test('the bytes do not depend on the threads or the output\'s name', () => {
  const at = newFolder();
  const source = oneRing({}, ring(80)).save(at('a.glb'));
  bake(source, at('one.glb'), '--threads', '1');
  bake(source, at('deep/four.glb'), '--threads', '4');
  assert.ok(fs.readFileSync(at('one.glb')).equals(fs.readFileSync(at('deep/four.glb'))));
});

test('the depfile lists every buffer, even one that holds no triangles', () => {
  const at = newFolder();
  const json = JSON.parse(fs.readFileSync(small().save(at('a.gltf'))));
  json.buffers.push({ uri: 'clips.bin', byteLength: 4 });
  fs.writeFileSync(at('a.gltf'), JSON.stringify(json));
  fails(['bake', at('a.gltf'), '-o', at('b.glb')], /cannot read .*clips\.bin/);
  fs.writeFileSync(at('clips.bin'), 'abcd');
  bake(at('a.gltf'), at('b.glb'), '--depfile', at('b.d'));
  assert.equal(fs.readFileSync(at('b.d'), 'utf8').split('\n')[0],
    `${at('b.glb')}: ${['a.gltf', 'a.bin', 'clips.bin'].map(at).join(' ')}`);
  fails(['bake', at('a.gltf'), '-o', at('c.gltf'), '--depfile', at('c.bin')], /--depfile would/, 2);
});

test('no file of the source, and no other model, is overwritten', () => {
  const at = newFolder();
  small().save(at('a.glb'));
  small().save(at('b.gltf'));
  small().save(at('other.glb'));
  fs.renameSync(at('b.gltf'), at('c.gltf'));
  fs.writeFileSync(at('packed.glb'), zlib.gzipSync(fs.readFileSync(at('a.glb'))));
  fs.writeFileSync(at('loose.gltf'), '{"asset": {"version": "2.0"}, "extras": NaN}');
  fs.symlinkSync('a.glb', at('link.glb'));
  fs.linkSync(at('a.glb'), at('twin.glb'));
  const earlier = contentsOf(at());
  for (const output of ['a.glb', 'link.glb', 'twin.glb']) {
    fails(['bake', at('a.glb'), '-o', at(output), '--force'], /refusing to overwrite the input/);
  }
  fails(['bake', at('a.glb'), '--format', 'glb'], /refusing to overwrite the input.* -o/);
  fails(['bake', at('c.gltf'), '-o', at('b.gltf')], /refusing to overwrite the input .*b\.bin/);
  fails(['bake', at('a.glb'), '-o', at('b.gltf')], /b\.bin, which is not known to be/);
  for (const output of ['other.glb', 'c.gltf', 'packed.glb', 'loose.gltf']) {
    fails(['bake', at('a.glb'), '-o', at(output)], /refusing to overwrite the model/);
  }
  assert.deepEqual(contentsOf(at()), earlier);
});

test('a model of another format is refused with the way to convert it', () => {
  const at = newFolder();
  fs.writeFileSync(at('a.obj'), 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');
  fs.writeFileSync(at('old.gltf'), '{"asset": {"version": "1.0"}}');
  for (const name of ['a.obj', 'old.gltf']) {
    fails(['bake', at(name), '-o', at('out/b.glb')],
      new RegExp(`${name}: .*glTF 2.*assimp export`));
  }
  assert.deepEqual(filesIn(at()), ['a.obj', 'old.gltf']);
});

test('a model of another format fails alone, even beside its conversion', () => {
  const at = newFolder();
  small().save(at('art/a.glb'));
  fs.writeFileSync(at('art/a.obj'), 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');
  for (const status of ['baked', 'skipped']) {
    const { stdout } =
      run(process.env.BACKCULL, 'bake', at('art'), '-o', at('out'), '--format', 'glb', '--json');
    assert.deepEqual(JSON.parse(stdout).assets.map((asset) => asset.status), [status, 'failed']);
  }
});

test('-o and --format must agree, though -o overrules a config file', () => {
  const at = newFolder();
  const source = small().save(at('a.glb'));
  fails(['bake', source, '-o', at('b.bcull'), '--format', 'glb'], /--format asks for a \.glb/, 2);
  fails(['bake', source, source, '-o', at('b.glb')], /must name a folder/, 2);
  fs.writeFileSync(at('bake.json'), '{"format": "gltf"}');
  bake(source, at('B.GLB'), '--config', at('bake.json'));
  assert.equal(fs.readFileSync(at('B.GLB'), 'latin1').slice(0, 4), 'glTF');
});
