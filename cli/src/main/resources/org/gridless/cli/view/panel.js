// Reads the page's data, and connects its controls to the stage. All text from the data is set as text, never as markup.
import { Stage } from 'stage';

// At first, the largest displacement is drawn as about this share of the diagonal.
const DEFORMED = 0.06;

// A pointer that moves by more pixels has dragged, and not clicked.
const DRAG = 4;

const $ = id => document.getElementById(id);
const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
const bytes = text => Uint8Array.from(atob(text), c => c.charCodeAt(0)).buffer;
const integers = text => new Uint32Array(bytes(text));

function numbers(packed) {
  packed.values ??= Float64Array.from(new Float32Array(bytes(packed.shares)), share => packed.low + share * (packed.high - packed.low));
  return packed.values;
}

// A number, to some digits of the range that it lies in.
function show(value, range, digits) {
  if (!Number.isFinite(value)) return 'none';
  const own = range > 0 ? digits + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(range)) : digits;
  if (!(own > 0)) return '0';
  const rounded = Number(value.toPrecision(Math.min(15, own)));
  return Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

const data = JSON.parse($('data').textContent);
const size = Math.hypot(...data.axes.map(axis => axis.high - axis.low));
const centered = (x, a) => (x - (data.axes[a].low + data.axes[a].high) / 2) / size;
const state = () => data.states[$('state').selectedIndex] ?? { layers: [] };
const moving = ({ layers }) => layers.filter(layer => layer.moves >= 0);
let stage;

function drawTriad(directions) {
  [...$('triad').children].forEach((group, a) => {
    const { x, y } = directions[a];
    Object.entries({ x2: 36 * x, y2: -36 * y }).forEach(([name, value]) => group.firstChild.setAttribute(name, value));
    Object.entries({ x: 46 * x, y: -46 * y }).forEach(([name, value]) => group.lastChild.setAttribute(name, value));
    group.style.display = a < data.axes.length ? '' : 'none';
  });
}

function usualFactor() {
  const alike = 'time' in state() ? data.states.filter(other => 'time' in other) : [state()];
  const largest = Math.max(0, ...alike.flatMap(moving).map(layer => Math.max(-layer.low, layer.high)));
  return largest > 0 ? Number((DEFORMED * size / largest).toPrecision(2)) : 1;
}

function chooseState() {
  const names = state().layers.map(layer => layer.name);
  const kept = names.indexOf($('field').selectedOptions[0]?.textContent);
  $('field').replaceChildren(...names.map(name => element('option', name)));
  $('field').selectedIndex = Math.max(0, kept);
  $('fields').hidden = $('legend').hidden = names.length === 0;
  $('deformation').hidden = moving(state()).length === 0;
  chooseField();
  chooseAmount();
}

function chooseField() {
  const layer = state().layers[$('field').selectedIndex];
  if (!layer) return;
  const range = layer.max - layer.min;
  const shares = numbers(layer).map(value => (value - layer.min) / range);
  stage.color(shares, layer.colors);
  $('name').textContent = layer.name + (shares.some(share => Math.abs(share - 0.5) > 0.6) ? ' (clipped)' : '');
  $('bar').style.background = `linear-gradient(to top, ${layer.colors.map(rgb => '#' + rgb.toString(16).padStart(6, '0'))})`;
  $('ticks').replaceChildren(...[0, 1, 2, 3, 4].map(k => element('div', show(layer.min + k / 4 * range, range, 3))));
}

function chooseAmount() {
  $('factor').value = Number(($('amount').valueAsNumber * usualFactor()).toPrecision(3));
  deform();
}

function chooseFactor() {
  $('amount').value = $('factor').valueAsNumber / usualFactor();
  deform();
}

function deform() {
  stage.deform(moving(state()).map(numbers), ($('factor').valueAsNumber || 0) / size);
}

function chooseCut() {
  const axis = Number($('axis').value);
  const cut = data.cuts.filter(any => any.axis === axis)[$('cut').valueAsNumber];
  $('plane').hidden = !cut;
  // The side that is kept at first is the one behind the plane, as the camera starts.
  const sign = (axis === 1) !== $('flip').checked ? 1 : -1;
  if (cut) $('level').textContent = `${'xyz'[axis]} = ${show(cut.level, data.axes[axis].high - data.axes[axis].low, 5)}`;
  stage.cut(axis, cut && centered(cut.level, axis), sign, integers(cut?.section ?? ''));
  stage.unpick();
}

function showProbe() {
  const { picked } = stage;
  $('probe').hidden = !picked;
  if (!picked) return;
  const row = (name, packed, range) => {
    const cells = document.createElement('tr');
    cells.append(element('td', name), element('td', show(picked.of(numbers(packed)), range, 4)));
    return cells;
  };
  $('values').replaceChildren(
    ...data.axes.map((axis, a) => row('xyz'[a], axis, axis.high - axis.low)),
    ...state().layers.map(layer => row(layer.name, layer, layer.max - layer.min)));
  $('entry').hidden = picked.face === undefined;
  $('face').value = picked.face === undefined ? '' : `face: [${data.faces[picked.face].join(', ')}]`;
}

function on(id, event, action) {
  $(id).addEventListener(event, happened => {
    action(happened);
    showProbe();
    stage.draw();
  });
}

function start() {
  const rest = new Float32Array(3 * numbers(data.axes[0]).length);
  data.axes.forEach((axis, a) => numbers(axis).forEach((x, p) => { rest[3 * p + a] = centered(x, a); }));
  stage = new Stage($('canvas'), rest, integers(data.surface), integers(data.faceOf), data.axes.length === 2, drawTriad);

  $('state').replaceChildren(...data.states.map(({ name }) => element('option', name)));
  $('state').selectedIndex = 'time' in (data.states[0] ?? {}) ? data.states.length - 1 : 0;
  $('states').hidden = !data.states.some(({ name }) => name);
  const axes = [...new Set(data.cuts.map(cut => cut.axis))];
  $('axis').append(...axes.map(a => Object.assign(element('option', `across ${'xyz'[a]}`), { value: a })));
  $('cutting').hidden = axes.length === 0;
  $('cut').max = Math.max(0, data.cuts.length / axes.length - 1 || 0);
  $('cut').value = $('cut').max / 2;

  let pressed;
  $('canvas').addEventListener('pointerdown', event => { pressed = event; });
  on('canvas', 'click', ({ clientX, clientY }) => {
    const { left, top } = $('canvas').getBoundingClientRect();
    if (!pressed || Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) <= DRAG) stage.pick(clientX - left, clientY - top);
  });
  on('state', 'input', chooseState);
  on('field', 'input', chooseField);
  on('amount', 'input', chooseAmount);
  on('factor', 'input', chooseFactor);
  ['axis', 'cut', 'flip'].forEach(id => on(id, 'input', chooseCut));
  on('reset', 'click', () => stage.reset());
  $('copy').addEventListener('click', () => {
    $('face').select();
    // Where the browser refuses, the entry stays selected for the keyboard.
    navigator.clipboard?.writeText($('face').value).catch(() => {});
  });
  chooseState();
  chooseCut();
  stage.draw();
}

document.title = $('title').textContent = data.title;
$('notes').replaceChildren(...data.notes.map(note => element('li', note)));
try {
  start();
} catch (error) {
  $('notes').prepend(element('li', `This browser cannot draw the view, which needs WebGL 2: ${error.message}`));
}
