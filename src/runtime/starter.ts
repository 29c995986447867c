export default {} as import("./method.js").MethodModule;
