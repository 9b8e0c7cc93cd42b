/** Between the map's plane and the screen. One scale serves both axes, so discs stay round. */

/** @typedef {[number, number, number, number]} Bounds west, south, east, north */

export class Camera {
  width = 1;
  height = 1;
  centreX = 0;
  centreY = 0;
  scale = 1;
  fittedScale = 1;

  /** @param {Bounds} bounds @param {number} width @param {number} height */
  fit([west, south, east, north], width, height) {
    Object.assign(this, { width, height, centreX: (west + east) / 2, centreY: (south + north) / 2 });
    this.fittedScale = Math.max(
      Math.min((width - 16) / (east - west), (height - 16) / (north - south)),
      1e-30,
    );
    this.scale = this.fittedScale;
    return this;
  }

  /** @param {number} x */
  x(x) {
    return (x - this.centreX) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  y(y) {
    return (this.centreY - y) * this.scale + this.height / 2;
  }

  /** @param {number} left @param {number} top @returns {[number, number]} */
  toPlane(left, top) {
    return [
      this.centreX + (left - this.width / 2) / this.scale,
      this.centreY - (top - this.height / 2) / this.scale,
    ];
  }

  /** @param {number} right @param {number} down */
  pan(right, down) {
    this.centreX -= right / this.scale;
    this.centreY += down / this.scale;
  }

  /** The point under (left, top) stays put. @param {number} factor */
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.toPlane(left, top);
    this.scale = Math.min(Math.max(this.scale * factor, this.fittedScale / 50), this.fittedScale * 2000);
    this.pan(left - this.x(x), top - this.y(y));
  }

  /** Changes whenever a cached picture goes stale. */
  get signature() {
    return [this.width, this.height, this.centreX, this.centreY, this.scale].join();
  }

  /** The index of the point nearest (left, top) within `pixels`, or -1. @param {number[]} xy */
  nearest(xy, left = 0, top = 0, pixels = 10) {
    let [best, least] = [-1, pixels];
    for (let i = 0; i < xy.length; i += 2) {
      const distance = Math.hypot(this.x(xy[i]) - left, this.y(xy[i + 1]) - top);
      if (distance <= least) [best, least] = [i / 2, distance];
    }
    return best;
  }
}
