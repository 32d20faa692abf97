// Writes towns.gz, which src/geo/places/list.rs reads: a line for the version, then a line of tab-separated cells for each
// column. Columns of neighbours compress far better than rows.

import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

interface City {
  name: string;
  country: string;
  adminCode: string;
  featureCode: string;
  population: number;
  loc: { coordinates: [lon: number, lat: number] };
}

/** GeoNames' codes for places that are abandoned, destroyed or historical. */
const GONE = ["PPLQ", "PPLW", "PPLH", "PPLCH"];
const DISTRICTS = ["PPLX", "PPLA5"];

/** The source has one name for a town: often the English one, sometimes only the local one. */
const OTHER_NAMES: Record<string, Record<string, string>> = {
  AT: { Vienna: "Wien|Vienne" },
  BE: { Brussels: "Bruxelles|Brussel", Antwerpen: "Antwerp|Anvers", Gent: "Ghent|Gand", Brugge: "Bruges" },
  CH: { Genève: "Geneva|Genf", Basel: "Bâle", Bern: "Berne", Luzern: "Lucerne", Sitten: "Sion" },
  CZ: { Prague: "Praha", Pilsen: "Plzeň" },
  DE: { Munich: "München", Köln: "Cologne", Nürnberg: "Nuremberg", Hannover: "Hanover" },
  DK: { Copenhagen: "København", Århus: "Aarhus" },
  ES: { Sevilla: "Seville", Palma: "Palma de Mallorca" },
  FR: { Dunkerque: "Dunkirk" },
  GB: { London: "Londres", "Kingston upon Hull": "Hull" },
  GR: { Athens: "Athína" },
  IT: { Rome: "Roma", Milan: "Milano", Naples: "Napoli", Turin: "Torino", Genoa: "Genova", Florence: "Firenze", Venice: "Venezia" },
  NL: { "The Hague": "Den Haag|'s-Gravenhage", "'s-Hertogenbosch": "Den Bosch" },
  PL: { Warsaw: "Warszawa" },
  PT: { Lisbon: "Lisboa" },
  RO: { Bucharest: "București" },
  RS: { Belgrade: "Beograd" },
  SE: { Göteborg: "Gothenburg" },
  US: { "New York City": "New York", "Washington, D.C.": "Washington" },
};

function otherNames({ name, country, population, featureCode }: City): string[] {
  const names: string[] = [name, ...(OTHER_NAMES[country]?.[name]?.split("|") ?? [])];
  if (!DISTRICTS.includes(featureCode)) {
    names.push(...name.split(/ ?\/ ?/), name.replace(/ \(.*/, ""), name.replace(/^les? /, ""));
  }
  if (population >= 50_000) names.push(name.replace(/[ -](am|an der|im|upon|on|under)[ -].*/, ""));
  if (["DE", "AT", "CH"].includes(country)) {
    names.push(...names.map((name) => name.replace(/[äöü]/gi, (vowel) => `${vowel.normalize("NFD")[0]}e`)));
  }
  return [...new Set(names)].slice(1);
}

const lon = (city: City): number => Math.round(city.loc.coordinates[0] * 1000);
const lat = (city: City): number => Math.round(city.loc.coordinates[1] * 1000);
const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

const all: City[] = require("all-the-cities");
const cities: City[] = all
  .filter((city) => !GONE.includes(city.featureCode))
  .sort((a, b) => compare(a.country, b.country) || compare(a.adminCode, b.adminCode) || lat(a) - lat(b) || lon(a) - lon(b));

const steps = (value: (city: City) => number): number[] =>
  cities.map((city, index) => value(city) - (index ? value(cities[index - 1]) : 0));
const columns: (string | number)[][] = [
  ["fieldday-towns/1"],
  cities.map((city) => [city.name, ...otherNames(city)].join("|")),
  cities.map((city) => city.country),
  cities.map((city) => city.adminCode),
  cities.map((city) => (DISTRICTS.includes(city.featureCode) ? "d" : "")),
  cities.map((city) => Number(city.population.toPrecision(2))),
  steps(lat),
  steps(lon),
];
writeFileSync("towns.gz", gzipSync(columns.map((column) => column.join("\t")).join("\n"), { level: 9, memLevel: 9 }));
