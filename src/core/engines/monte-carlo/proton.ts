/** A proton at x, y and z in mm, flying along the unit vector u, v, w. It is flat, since millions are made in a second. */
export interface Proton {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly u: number;
  readonly v: number;
  readonly w: number;
  readonly energyMeV: number;
}

/** Returns a proton at the same place, turned by a polar angle with this cosine, at an azimuth in radians. */
export function turned({ x, y, z, u, v, w }: Proton, cosine: number, azimuth: number, energyMeV: number): Proton {
  const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  const first = sine * Math.cos(azimuth);
  const second = sine * Math.sin(azimuth);
  // The two axes across the direction are those of Duff et al. 2017, which have no pole.
  const sign = w < 0 ? -1 : 1;
  const a = -1 / (sign + w);
  const b = u * v * a;
  return {
    x,
    y,
    z,
    u: cosine * u + first * (1 + sign * u * u * a) + second * b,
    v: cosine * v + first * sign * b + second * (sign + v * v * a),
    w: cosine * w - first * sign * u - second * v,
    energyMeV,
  };
}
