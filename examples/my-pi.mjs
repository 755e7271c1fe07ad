// A plug-in that re-creates the built-in PI servo:
//   ptpemu simulate --plugin my-pi.mjs --set servo.type=my-pi

/** @type {import('ptpemu').Plugin['servos']} */
export const servos = {
  'my-pi': (options) => {
    const kp = Number(options.kp ?? 4.23); // 1/s
    const ki = Number(options.ki ?? 9.62); // 1/s²
    let integral = 0;
    return {
      // Called for each Sync. Returns the clock's new rate, minus 1.
      update({ offsetNs, intervalNs }) {
        const offsetS = offsetNs / 1e9;
        integral -= ki * (intervalNs / 1e9) * offsetS;
        return integral - kp * offsetS;
      },
      // Called when the clock has been stepped, with the measured rate ratio, minus 1.
      restart(rateOffset) {
        integral = rateOffset;
        return integral;
      },
    };
  },
};
