// What a user can do on a page, for the scripts of PageTest. Each finding becomes a line of the element #found.
const $ = id => document.getElementById(id);
const canvas = $('canvas');
const found = document.body.appendChild(Object.assign(document.createElement('pre'), { id: 'found', hidden: true }));
const note = (name, value) => { found.textContent += `${name}=${encodeURIComponent(value)}\n`; };
const options = id => [...$(id).options].map(option => option.textContent).join(';');

function set(id, value) {
  const control = $(id);
  control.value = control.options ? [...control.options].find(option => option.textContent.startsWith(value)).value : value;
  control.dispatchEvent(new Event('input'));
}

function pointer(Type, name, dx = 0, more = {}) {
  const box = canvas.getBoundingClientRect();
  canvas.dispatchEvent(new Type(name, {
    clientX: box.left + box.width / 2 + dx, clientY: box.top + box.height / 2, pointerId: 1, pointerType: 'mouse', bubbles: true, ...more,
  }));
}

// Clicks the middle of the view, and notes what the page then shows.
function click(name) {
  pointer(PointerEvent, 'pointerdown');
  pointer(PointerEvent, 'pointerup');
  pointer(PointerEvent, 'click');
  for (const row of $('probe').hidden ? [] : $('values').rows) note(`${name}.${row.cells[0].textContent}`, row.cells[1].textContent);
  note(`${name}.entry`, $('entry').hidden ? '' : $('face').value);
}

// Drags by some degrees about the vertical.
function turn(degrees) {
  const dx = canvas.clientHeight * degrees / 360;
  pointer(PointerEvent, 'pointerdown');
  pointer(PointerEvent, 'pointermove', dx);
  pointer(PointerEvent, 'pointerup', dx);
}

const zoom = deltaY => pointer(WheelEvent, 'wheel', 0, { deltaY });

// Notes how many pixels the shape covers, and how many colors they have.
async function look(name) {
  await null; // The page draws first.
  const copy = Object.assign(document.createElement('canvas'), { width: canvas.width, height: canvas.height }).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer).filter(rgba => rgba !== 0xffffffff);
  note(`${name}.pixels`, pixels.length);
  note(`${name}.colors`, new Set(pixels).size);
}

note('title', $('title').textContent);
note('notes', $('notes').textContent);
note('loaded', performance.getEntriesByType('resource').filter(entry => !entry.name.startsWith('data:')).length);
