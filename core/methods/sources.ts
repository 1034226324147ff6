const cite =
  (paper: string) =>
  (part?: string): string =>
    part ? `${paper}, ${part}` : paper;

export const nasseroleslami2019 = cite("Nasseroleslami et al. 2019");
export const bokil2007 = cite("Bokil et al. 2007");
export const bigot2011 = cite("Bigot et al. 2011");
export const baker2021 = cite("Baker 2021");
export const vinck2012 = cite("Vinck et al. 2012");
