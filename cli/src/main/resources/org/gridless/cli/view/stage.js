// Draws a mesh that is colored, deformed and cut, and finds the point under the pointer.
// Coordinates are centered on the bounding box, and divided by its diagonal.
import * as THREE from 'three';
import { OrbitControls } from 'orbit';

const BARE = 0xb4bcc6;
const CHOSEN = 0xff8a00;

export class Stage {
  // rest has three coordinates a point; surface has three corners a triangle, and faceOf its face, if it has one.
  constructor(canvas, rest, surface, faceOf, flat, onDraw) {
    Object.assign(this, { canvas, rest, surface, faceOf, flat, onDraw });
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor(0xffffff);
    this.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, -10, 20);
    this.camera.up.set(0, flat ? 1 : 0, flat ? 0 : 1);
    const light = new THREE.DirectionalLight(0xffffff, 1.9);
    light.position.set(-0.35, 0.45, 0.82);
    this.camera.add(light, light.target);
    this.scene = new THREE.Scene().add(this.camera, new THREE.AmbientLight(0xffffff, 1.45));

    this.attributes = {
      rest: new THREE.BufferAttribute(rest, 3),
      position: new THREE.BufferAttribute(rest.slice(), 3),
      uv: new THREE.BufferAttribute(new Float32Array(rest.length / 3 * 2), 2),
    };
    this.plane = { value: new THREE.Vector4(0, 0, 0, 1) };
    const shaded = (color, offset) => new THREE.MeshLambertMaterial({
      color, side: THREE.DoubleSide, flatShading: true, polygonOffset: true, polygonOffsetFactor: offset, polygonOffsetUnits: offset,
    });
    this.skin = this.add(THREE.Mesh, this.clipped(shaded(BARE, 2)), surface);
    this.section = this.add(THREE.Mesh, shaded(BARE, 2), new Uint32Array());
    this.chosen = this.add(THREE.Mesh, this.clipped(shaded(CHOSEN, 1)), new Uint32Array());
    this.add(THREE.LineSegments, this.clipped(new THREE.LineBasicMaterial({ color: 0x202020 })), this.edges(() => true));
    this.outline = this.add(THREE.LineSegments, this.clipped(new THREE.LineBasicMaterial({ color: CHOSEN, depthTest: false })), new Uint32Array());
    this.outline.renderOrder = 1;
    this.marker = new THREE.Mesh(new THREE.RingGeometry(3.5, 6.5, 24), new THREE.MeshBasicMaterial({ color: 0xe01010, depthTest: false }));
    this.marker.renderOrder = 2;
    this.scene.add(this.marker);

    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener('change', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(canvas);
    this.reset();
  }

  add(Type, material, corners) {
    const geometry = new THREE.BufferGeometry();
    Object.entries(this.attributes).forEach(([name, attribute]) => geometry.setAttribute(name, attribute));
    const object = new Type(geometry.setIndex(new THREE.BufferAttribute(corners, 1)), material);
    object.frustumCulled = false;
    this.scene.add(object);
    return object;
  }

  // The plane cuts the shape at rest, so that it meets its section however that is deformed.
  clipped(material) {
    material.onBeforeCompile = shader => {
      shader.uniforms.plane = this.plane;
      shader.vertexShader = shader.vertexShader.replace('void main() {',
        'attribute vec3 rest; uniform vec4 plane; varying float kept; void main() { kept = dot(plane, vec4(rest, 1.0));');
      shader.fragmentShader = shader.fragmentShader.replace('void main() {', 'varying float kept; void main() { if (kept < 0.0) discard;');
    };
    return material;
  }

  // The ends of the edges between two faces, of which one passes a test.
  edges(wanted) {
    const { surface, faceOf } = this;
    const seen = new Map();
    const ends = [];
    for (let k = 0; k < 3 * faceOf.length; k++) {
      const face = faceOf[Math.floor(k / 3)];
      const [a, b] = [surface[k], surface[k % 3 === 2 ? k - 2 : k + 1]];
      const key = Math.min(a, b) * this.rest.length + Math.max(a, b);
      const other = seen.get(key);
      if (other === undefined) seen.set(key, face);
      else if (other !== face && (wanted(face) || wanted(other))) ends.push(a, b);
    }
    return Uint32Array.from(ends);
  }

  reset() {
    this.camera.position.set(...(this.flat ? [0, 0, 3] : [1.5, -2.2, 1.4]));
    this.camera.zoom = 1;
    this.controls.target.set(0, 0, 0);
    this.controls.update();
    this.draw();
  }

  // shares has a number from 0 to 1 a point, and colors the palette over that range.
  color(shares, colors) {
    const { uv } = this.attributes;
    const texels = Uint8Array.from(colors.flatMap(rgb => [rgb >> 16, (rgb >> 8) & 255, rgb & 255, 255]));
    const map = new THREE.DataTexture(texels, colors.length, 1);
    Object.assign(map, { colorSpace: THREE.SRGBColorSpace, magFilter: THREE.LinearFilter, minFilter: THREE.LinearFilter, needsUpdate: true });
    shares.forEach((share, p) => uv.setX(p, (0.5 + (share || 0) * (colors.length - 1)) / colors.length));
    uv.needsUpdate = true;
    this.skin.material.map?.dispose();
    for (const { material } of [this.skin, this.section]) {
      material.color.set(0xffffff);
      Object.assign(material, { map, needsUpdate: true });
    }
    this.chosen.visible = false;
  }

  // moves has the displacements along each axis.
  deform(moves, factor) {
    const { position } = this.attributes;
    this.rest.forEach((x, k) => { position.array[k] = x + factor * (moves[k % 3]?.[Math.floor(k / 3)] || 0); });
    position.needsUpdate = true;
    for (const { geometry } of [this.skin, this.section]) geometry.boundingSphere = null;
  }

  // Keeps the side on which sign × (coordinate − level) is positive; all, for the axis -1.
  cut(axis, level, sign, section) {
    this.plane.value.set(0, 0, 0, axis < 0 ? 1 : -sign * level);
    if (axis >= 0) this.plane.value.setComponent(axis, sign);
    this.section.geometry.setIndex(new THREE.BufferAttribute(section, 1));
  }

  // Marks the first point that is shown under a place of the canvas. Returns its face, and its value in any array of the points.
  pick(x, y) {
    this.camera.updateMatrixWorld();
    const caster = new THREE.Raycaster();
    caster.setFromCamera(new THREE.Vector2(2 * x / this.canvas.clientWidth - 1, 1 - 2 * y / this.canvas.clientHeight), this.camera);
    caster.ray.recast(-10);
    this.picked = caster.intersectObjects([this.skin, this.section]).map(({ object, face, faceIndex, barycoord }) => ({
      face: object === this.skin ? this.faceOf[faceIndex] : undefined,
      onSection: object === this.section,
      of: (values, stride = 1, first = 0) =>
        [face.a, face.b, face.c].reduce((sum, p, k) => sum + barycoord.getComponent(k) * values[stride * p + first], 0),
    })).find(hit => hit.onSection || this.plane.value.dot(new THREE.Vector4(...[0, 1, 2].map(a => hit.of(this.rest, 3, a)), 1)) >= 0);
    this.choose(this.picked?.face);
    return this.picked;
  }

  unpick() {
    this.picked = undefined;
    this.choose(undefined);
  }

  choose(face) {
    this.chosen.geometry.setIndex(new THREE.BufferAttribute(
      face === undefined ? new Uint32Array() : this.surface.filter((_, k) => this.faceOf[Math.floor(k / 3)] === face), 1));
    this.outline.geometry.setIndex(new THREE.BufferAttribute(face === undefined ? new Uint32Array() : this.edges(own => own === face), 1));
  }

  // Draws once, after all changes of the present event.
  draw() {
    this.due ??= Promise.resolve().then(() => {
      this.due = undefined;
      this.render();
    });
  }

  render() {
    const { camera, canvas, marker } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const pixel = 1.15 / Math.max(1, this.fit(width, height));
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.setSize(width, height, false);
    Object.assign(camera, { left: -pixel * width / 2, right: pixel * width / 2, top: pixel * height / 2, bottom: -pixel * height / 2 });
    camera.updateProjectionMatrix();
    marker.visible = this.picked !== undefined;
    if (marker.visible) marker.position.set(...[0, 1, 2].map(a => this.picked.of(this.attributes.position.array, 3, a)));
    marker.quaternion.copy(camera.quaternion);
    marker.scale.setScalar(pixel / camera.zoom);
    this.renderer.render(this.scene, camera);
    this.onDraw([0, 1, 2].map(a => new THREE.Vector3().setComponent(a, 1).applyQuaternion(camera.quaternion.clone().invert())));
  }

  // The pixels that the diagonal may take. A solid must fit however it is turned.
  fit(width, height) {
    this.half ??= [0, 1].map(a => this.rest.reduce((most, x, k) => (k % 3 === a ? Math.max(most, x) : most), 0));
    return this.flat ? Math.min((width - 200) / this.half[0], height / this.half[1]) / 2 : Math.min(width, height);
  }
}
