// Most apps leave their dependencies as they are. Some send them through Babel's default preset too.
module.exports = ({ dependencies }) => ({
  mode: 'production',
  target: ['web', 'es5'],
  entry: './main.js',
  output: { path: `${__dirname}/dist`, publicPath: './' },
  // A minifier takes most of a build's time, and reads the same code either way.
  optimization: { minimize: false },
  performance: false,
  module: {
    rules: [
      {
        test: /\.js$/,
        exclude: dependencies === 'through Babel' ? undefined : /node_modules/,
        loader: 'babel-loader',
        options: { presets: ['@babel/preset-env'], sourceType: 'unambiguous', compact: false },
      },
    ],
  },
});
